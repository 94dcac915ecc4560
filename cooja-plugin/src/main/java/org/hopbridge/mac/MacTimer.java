// SPDX-License-Identifier: BSD-3-Clause

package org.hopbridge.mac;

/** A one-shot timer. Setting it again replaces the pending action. */
final class MacTimer {
  private final EventQueue events;
  private long generation;
  private boolean set;

  MacTimer(EventQueue events) {
    this.events = events;
  }

  void at(long time, Runnable action) {
    generation++;
    long scheduledGeneration = generation;
    set = true;
    events.at(
        time,
        () -> {
          if (generation == scheduledGeneration) {
            set = false;
            action.run();
          }
        });
  }

  void after(long delay, Runnable action) {
    at(events.now() + delay, action);
  }

  void cancel() {
    generation++;
    set = false;
  }

  boolean isSet() {
    return set;
  }
}
