// SPDX-License-Identifier: BSD-3-Clause

package org.hopbridge.mac;

/**
 * The receiving half of ContikiMAC: channel checks, fast sleep, and staying awake for a burst.
 *
 * <p>A check of a silent channel changes only the radio's on-time, so it is counted but not
 * simulated. The next clear channel assessment (CCA) becomes an event only when there is energy on
 * the channel.
 */
final class DutyCycler {
  private static final int MAX_SILENT_POLLS = 5;
  private static final int MAX_POLLS_WITHOUT_FRAME = 10;
  private static final int BURST_WAIT_TICKS = 4;

  private enum State {
    ASLEEP,
    LISTENING,
    READING,
    IN_BURST,
    SUSPENDED
  }

  private final EventQueue events;
  private final Transceiver radio;
  private final MoteClock clock;
  private final MacTimer timer;
  private State state = State.SUSPENDED;
  private long ccasCounted;
  private long listeningSince;
  private int polls;
  private int silentPolls;

  DutyCycler(EventQueue events, Transceiver radio, MoteClock clock) {
    this.events = events;
    this.radio = radio;
    this.clock = clock;
    this.timer = new MacTimer(events);
  }

  /** Switches the radio off, and goes on with channel checks. */
  void sleep() {
    enter(State.ASLEEP);
    radio.power(false);
    if (radio.hasEnergy()) {
      energyAppeared();
    }
  }

  /** Switches the radio off, and lets the sender control it until {@link #sleep} is called. */
  void suspend() {
    enter(State.SUSPENDED);
    radio.power(false);
  }

  /** Tells whether a transmission now would destroy a frame, or break into a burst. */
  boolean isReceiving() {
    return state == State.READING || isInBurst() || radio.isReceiving();
  }

  boolean isInBurst() {
    return state == State.IN_BURST;
  }

  void energyAppeared() {
    if (state == State.ASLEEP && !timer.isSet()) {
      timer.at(clock.ccaAfter(events.now()), this::check);
    }
  }

  /** Keeps the radio on for the next frame of a burst, or until the mote has read this frame. */
  void afterFrame(boolean framePending, long readMicros) {
    if (framePending) {
      enter(State.IN_BURST);
      timer.at(clock.afterTicks(events.now(), BURST_WAIT_TICKS), this::sleep);
    } else {
      enter(State.READING);
      timer.after(readMicros, this::sleep);
    }
  }

  /** Adds the channel checks that were not simulated to the radio's on-time. */
  void countChecks() {
    long due = clock.ccasUntil(events.now());
    if (state == State.ASLEEP) {
      radio.addHiddenOnTime((due - ccasCounted) * SkyTiming.CHECK_CCA_ON);
    }
    ccasCounted = due;
  }

  private void enter(State next) {
    countChecks();
    timer.cancel();
    state = next;
  }

  private void check() {
    if (radio.isChannelClear()) {
      sleep();
      return;
    }
    enter(State.LISTENING);
    radio.stayOnAfterCheck();
    listeningSince = events.now();
    polls = 1;
    silentPolls = 0;
    timer.after(SkyTiming.FIRST_LISTEN_POLL, this::poll);
  }

  private void poll() {
    boolean receiving = radio.isReceiving();
    polls++;
    silentPolls = !receiving && radio.isChannelClear() ? silentPolls + 1 : 0;
    if (silentPolls > MAX_SILENT_POLLS
        || (polls > MAX_POLLS_WITHOUT_FRAME && !receiving)
        || events.now() - listeningSince >= SkyTiming.LISTEN_LIMIT) {
      sleep();
    } else {
      timer.after(SkyTiming.LISTEN_POLL, this::poll);
    }
  }
}
