// SPDX-License-Identifier: BSD-3-Clause

package org.hopbridge.cooja;

import org.contikios.cooja.Mote;
import org.contikios.cooja.Simulation;
import org.hopbridge.host.Environment;
import org.hopbridge.host.HostAdapter;
import org.hopbridge.mac.Mac;
import org.hopbridge.mac.RadioTime;

/** One life cycle of a mote, from start to shutdown: a MAC, a protocol, and a traffic source. */
final class LifeCycle {
  /** The time for a leaving mote's last frames: a full queue of ContikiMAC broadcasts. */
  private static final long LEAVE_TIMEOUT = 2 * Quantity.SECOND;

  /** The host adapter varies the seed's lower bits when only the protocol restarts. */
  private static final int SEED_SHIFT = 44;

  private final Simulation simulation;
  private final Router router;
  private final String trace;
  private final long startedAt;
  private final Mac mac;
  private final TrafficSource traffic;
  private final HostAdapter adapter;
  private SimulationTimer departure;

  /** The caller must start the adapter. {@code restarts} counts the mote's earlier life cycles. */
  LifeCycle(Mote mote, Router router, MoteTypeDelegate type, int restarts) {
    this.router = router;
    simulation = mote.getSimulation();
    trace = type.settings().recording().fileOf(mote.getID());
    startedAt = simulation.getSimulationTime();
    var config =
        new HostAdapter.Config(
            Extension.library(),
            type.settings().protocol(),
            mote.getID(),
            simulation.getRandomSeed() + ((long) restarts << SEED_SHIFT),
            type.isPromiscuous());
    mac = type.newMac(mote, restarts);
    traffic = new TrafficSource(simulation, mote.getID(), type.settings(), router.sink());
    adapter = new HostAdapter(config, mac, new MoteEnvironment(), Network.of(simulation).ledger());
  }

  HostAdapter adapter() {
    return adapter;
  }

  boolean isLeaving() {
    return departure != null;
  }

  /** Stops the protocol, and calls back when its last frames have been sent or at a timeout. */
  void leave(Runnable whenGone) {
    traffic.stop();
    departure = new SimulationTimer(simulation, whenGone);
    departure.set(simulation.getSimulationTime() + LEAVE_TIMEOUT);
    adapter.leave(() -> departure.set(simulation.getSimulationTime()));
  }

  void end() {
    if (departure != null) {
      departure.cancel();
    }
    traffic.stop();
    adapter.stop();
  }

  RadioUse radioUse() {
    RadioTime time = mac.radioTime();
    return new RadioUse(time.onMicros(), simulation.getSimulationTime() - startedAt, time.joules());
  }

  private final class MoteEnvironment implements Environment {
    private final SimulationTimer wake = new SimulationTimer(simulation, () -> adapter.wake());

    @Override
    public long now() {
      return simulation.getSimulationTime();
    }

    @Override
    public double[] position() {
      return router.position();
    }

    @Override
    public double energy() {
      return router.joulesLeft();
    }

    @Override
    public int sink() {
      return router.sink();
    }

    @Override
    public String interest() {
      return router.ownInterest();
    }

    @Override
    public String trace() {
      return trace;
    }

    @Override
    public void wakeAt(long time) {
      if (time == NEVER) {
        wake.cancel();
      } else {
        wake.set(time);
      }
    }

    @Override
    public void log(String line) {
      router.log(line);
    }
  }
}
