// SPDX-License-Identifier: BSD-3-Clause

package org.hopbridge.cooja;

import java.util.function.DoubleSupplier;
import org.contikios.cooja.Simulation;
import org.hopbridge.mac.RadioTime;

/** A mote's battery. Only the radio drains it. */
final class Battery {
  /** The longest delay until an empty battery is detected, in microseconds. */
  private static final long SHORTEST_WAIT = 100;

  private static final long LONGEST_WAIT = 1_000_000 * Quantity.SECOND;

  private final Simulation simulation;
  private final double capacity;
  private final DoubleSupplier used;
  private final Runnable whenEmpty;
  private final SimulationTimer nextCheck;
  private boolean empty;

  /** The capacity and the energy used are in joules. The capacity may be infinite. */
  Battery(Simulation simulation, double capacity, DoubleSupplier used, Runnable whenEmpty) {
    this.simulation = simulation;
    this.capacity = capacity;
    this.used = used;
    this.whenEmpty = whenEmpty;
    nextCheck = new SimulationTimer(simulation, this::check);
  }

  double joulesLeft() {
    return Double.isFinite(capacity) ? Math.max(0, capacity - used.getAsDouble()) : capacity;
  }

  boolean isEmpty() {
    return empty;
  }

  /** Schedules a check for the earliest time at which the battery could be empty. */
  void connect() {
    if (Double.isFinite(capacity)) {
      long wait = (long) Math.ceil(joulesLeft() / RadioTime.PEAK_WATTS * Quantity.SECOND);
      wait = Math.max(SHORTEST_WAIT, Math.min(wait, LONGEST_WAIT));
      nextCheck.set(simulation.getSimulationTime() + wait);
    }
  }

  void disconnect() {
    nextCheck.cancel();
  }

  private void check() {
    empty = joulesLeft() == 0;
    if (empty) {
      whenEmpty.run();
    } else {
      connect();
    }
  }
}
