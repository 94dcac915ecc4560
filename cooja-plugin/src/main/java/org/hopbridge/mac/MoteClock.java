// SPDX-License-Identifier: BSD-3-Clause

package org.hopbridge.mac;

/** A mote's clock: when the mote checks the channel, and when its 128 Hz timers can fire. */
final class MoteClock {
  static final int TICKS_PER_CYCLE = 16;

  private final long firstCheck;

  MoteClock(long now, long seed) {
    this.firstCheck = now + untilPhase(now, seed);
  }

  /** Returns the delay from a time until the wake-up phase that the seed selects. */
  static long untilPhase(long time, long seed) {
    return SkyTiming.CYCLE - Math.floorMod(time - seed % SkyTiming.CYCLE, SkyTiming.CYCLE);
  }

  /** Returns how many whole ticks fit into a span of time. */
  static long ticksIn(long micros) {
    return Math.floorDiv(micros * TICKS_PER_CYCLE, SkyTiming.CYCLE);
  }

  /** Returns when a timer that is set now will fire. The current tick counts as a whole tick. */
  long afterTicks(long now, long ticks) {
    long tick = ticksIn(now - firstCheck) + ticks;
    return firstCheck - Math.floorDiv(-tick * SkyTiming.CYCLE, TICKS_PER_CYCLE);
  }

  /** Returns how many CCAs of channel checks are due up to and including a time. */
  long ccasUntil(long time) {
    return cyclesBegun(time) + cyclesBegun(time - SkyTiming.CHECK_CCA_SPACING);
  }

  /** Returns the time of the next CCA of a channel check after the given time. */
  long ccaAfter(long time) {
    long done = ccasUntil(time);
    return firstCheck + done / 2 * SkyTiming.CYCLE + done % 2 * SkyTiming.CHECK_CCA_SPACING;
  }

  private long cyclesBegun(long time) {
    return time < firstCheck ? 0 : (time - firstCheck) / SkyTiming.CYCLE + 1;
  }
}
