// SPDX-License-Identifier: BSD-3-Clause

package org.hopbridge.mac;

/** One MAC's view of the simulator's event queue. Closing it cancels all of the MAC's events. */
final class EventQueue {
  private final Scheduler scheduler;
  private boolean closed;

  EventQueue(Scheduler scheduler) {
    this.scheduler = scheduler;
  }

  long now() {
    return scheduler.now();
  }

  void at(long time, Runnable action) {
    scheduler.at(
        time,
        () -> {
          if (!closed) {
            action.run();
          }
        });
  }

  void after(long delay, Runnable action) {
    at(now() + delay, action);
  }

  void close() {
    closed = true;
  }

  boolean isClosed() {
    return closed;
  }
}
