// SPDX-License-Identifier: BSD-3-Clause

package org.hopbridge.mac;

/** Clear channel assessment: compares the mean signal over eight symbols with a threshold. */
final class EnergyDetector {
  /** The modem firmware's threshold, allowing for the rounding of signal levels towards zero. */
  private static final double CLEAR_UP_TO_DBM = -96;

  private static final double SILENCE_DBM = -100;
  private static final int SYMBOL_MICROS = 16;
  private static final int SYMBOLS = 8;

  private double before = SILENCE_DBM;
  private double level = SILENCE_DBM;
  private long changedAt = -SYMBOLS * SYMBOL_MICROS;

  // A medium sets a level several times in one instant. Only the last one counts.
  private double latest = SILENCE_DBM;
  private long latestAt;

  void set(long now, double dbm) {
    if (now != latestAt) {
      settle();
      latestAt = now;
    }
    latest = dbm;
  }

  /** Tells whether the level, if it lasts, makes the channel busy. */
  boolean hasEnergy() {
    return latest > CLEAR_UP_TO_DBM;
  }

  boolean isClear(long now) {
    if (now != latestAt) {
      settle();
    }
    long symbols = Math.min(SYMBOLS, (now - changedAt) / SYMBOL_MICROS + 1);
    return before + (level - before) * symbols / SYMBOLS <= CLEAR_UP_TO_DBM;
  }

  private void settle() {
    if (latest != level) {
      before = level;
      level = latest;
      changedAt = latestAt;
    }
  }
}
