// SPDX-License-Identifier: BSD-3-Clause

package org.hopbridge.cooja;

/** The on-time, observed time and energy of one or more radios. Times are in microseconds. */
public record RadioUse(long on, long observed, double joules) {
  public static final RadioUse NONE = new RadioUse(0, 0, 0);

  RadioUse plus(RadioUse other) {
    return new RadioUse(on + other.on, observed + other.observed, joules + other.joules);
  }

  public RadioUse minus(RadioUse other) {
    return new RadioUse(on - other.on, observed - other.observed, joules - other.joules);
  }
}
