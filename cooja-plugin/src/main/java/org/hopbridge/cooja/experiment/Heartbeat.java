// SPDX-License-Identifier: BSD-3-Clause

package org.hopbridge.cooja.experiment;

import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.contikios.cooja.Simulation;

/**
 * Tells `hopbridge compare` that a run is making progress, even if a simulated second takes
 * minutes. It only reads the time, from its own thread, so it changes no result. A run that hangs
 * prints nothing.
 */
public final class Heartbeat {
  /** Whether `hopbridge compare` reads the standard output. */
  public static final boolean PIPED = Boolean.getBoolean("hopbridge.piped");

  private static final AtomicBoolean BUSY = new AtomicBoolean();
  private static Simulation watched;
  private static long reported;

  static {
    if (PIPED) {
      Executors.newSingleThreadScheduledExecutor(
              task -> {
                Thread thread = new Thread(task, "hopbridge heartbeat");
                thread.setDaemon(true);
                return thread;
              })
          .scheduleWithFixedDelay(Heartbeat::poll, 1, 1, TimeUnit.SECONDS);
    }
  }

  private Heartbeat() {}

  /** Notes work that takes no simulated time, such as loading a mote. */
  public static void beat() {
    BUSY.set(true);
  }

  /** Reports a simulation's time, and watches it from now on. */
  public static synchronized void report(Simulation simulation) {
    if (PIPED) {
      watched = simulation;
      reported = simulation.getSimulationTime();
      print();
    }
  }

  private static synchronized void poll() {
    long now = watched == null ? 0 : watched.getSimulationTime();
    boolean wasBusy = BUSY.getAndSet(false);
    if (wasBusy || now > reported) {
      reported = Math.max(reported, now);
      print();
    }
  }

  private static void print() {
    System.out.println("hopbridge:at " + TimeUnit.MICROSECONDS.toNanos(reported));
  }
}
