// SPDX-License-Identifier: BSD-3-Clause

package org.hopbridge.mac;

import java.util.LinkedHashMap;
import java.util.Map;

/** Remembers the last sequence number from each of the latest senders. */
final class DuplicateFilter {
  private static final int SENDERS = 16;

  /** Ordered by the time of each sender's last new frame, oldest first. */
  private final Map<Integer, Integer> lastSequence = new LinkedHashMap<>();

  /** Tells whether a frame is new, and remembers it. */
  boolean admit(AirFrame frame) {
    if (lastSequence.getOrDefault(frame.from(), -1) == frame.sequence()) {
      return false;
    }
    lastSequence.remove(frame.from());
    lastSequence.put(frame.from(), frame.sequence());
    if (lastSequence.size() > SENDERS) {
      lastSequence.remove(lastSequence.keySet().iterator().next());
    }
    return true;
  }
}
