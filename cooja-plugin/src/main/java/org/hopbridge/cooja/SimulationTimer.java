// SPDX-License-Identifier: BSD-3-Clause

package org.hopbridge.cooja;

import org.contikios.cooja.Simulation;
import org.contikios.cooja.TimeEvent;

/** A one-shot timer in Cooja's event queue. Use it only on the simulation's thread. */
public final class SimulationTimer {
  private final Simulation simulation;
  private final Runnable task;
  private TimeEvent pending;
  private long pendingTime;

  public SimulationTimer(Simulation simulation, Runnable task) {
    this.simulation = simulation;
    this.task = task;
  }

  /** Sets the timer, and replaces any earlier setting. A time in the past means now. */
  public void set(long time) {
    if (pending != null && pendingTime == time) {
      return;
    }
    cancel();
    // Each setting makes a new event, because Cooja searches its whole queue to reuse an event.
    pending =
        new TimeEvent() {
          @Override
          public void execute(long now) {
            pending = null;
            task.run();
          }
        };
    pendingTime = time;
    simulation.scheduleEvent(pending, Math.max(time, simulation.getSimulationTime()));
  }

  public void cancel() {
    if (pending != null) {
      pending.remove();
      pending = null;
    }
  }
}
