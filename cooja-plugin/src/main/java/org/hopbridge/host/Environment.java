// SPDX-License-Identifier: BSD-3-Clause

package org.hopbridge.host;

/** What a simulator gives a {@link HostAdapter}, apart from its MAC. Times are in microseconds. */
public interface Environment {
  /** The time that cancels a wake-up. */
  long NEVER = Long.MAX_VALUE;

  /** Returns the simulated time. */
  long now();

  /** Returns the coordinates that the mote believes it has, in metres, or none. */
  double[] position();

  /** Returns the joules that are left in the mote's battery. */
  default double energy() {
    return Double.POSITIVE_INFINITY;
  }

  /** Returns the address of the protocol's sink, or 0 if it has none. */
  default int sink() {
    return 0;
  }

  /** Returns the interest that this mote's application has set, if it is the sink. */
  default String interest() {
    return "";
  }

  /** Returns the file in which to record this mote, or an empty string. */
  default String trace() {
    return "";
  }

  /** Sets the single time at which to call {@link HostAdapter#wake}. */
  void wakeAt(long time);

  /** Shows a line as the mote's output. */
  void log(String line);
}
