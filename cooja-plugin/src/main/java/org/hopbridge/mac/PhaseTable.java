// SPDX-License-Identifier: BSD-3-Clause

package org.hopbridge.mac;

import java.util.LinkedHashMap;
import java.util.Map;

/** Phase lock: when in the cycle each neighbour last acknowledged a frame. */
final class PhaseTable {
  private static final int NEIGHBORS = 32;
  private static final int MAX_MISSES = 16;
  private static final long LONGEST_SILENCE_MICROS = 30_000_000;

  private static final class Phase {
    private final long encounter;
    private int misses;
    private long firstMiss;

    Phase(long encounter) {
      this.encounter = encounter;
    }
  }

  private final Map<Integer, Phase> phases = new LinkedHashMap<>();

  boolean knows(int neighbor) {
    return phases.containsKey(neighbor);
  }

  /** Returns how long a sender should wait, to meet a known neighbour's next channel check. */
  long waitFor(int neighbor, long now) {
    long begin = phases.get(neighbor).encounter - SkyTiming.PHASE_GUARD;
    return Math.floorMod(begin - now, SkyTiming.CYCLE);
  }

  void acknowledged(int neighbor, long encounter) {
    phases.put(neighbor, new Phase(encounter));
    if (phases.size() > NEIGHBORS) {
      phases.remove(phases.keySet().iterator().next());
    }
  }

  /**
   * Notes an unanswered strobe. After many misses, or after a long time, the neighbour's phase is
   * forgotten, because it may have changed.
   */
  void missed(int neighbor, long now) {
    Phase phase = phases.get(neighbor);
    if (phase == null) {
      return;
    }
    if (phase.misses == 0) {
      phase.firstMiss = now;
    }
    phase.misses++;
    if (phase.misses >= MAX_MISSES || now - phase.firstMiss >= LONGEST_SILENCE_MICROS) {
      phases.remove(neighbor);
    }
  }
}
