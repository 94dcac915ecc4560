// SPDX-License-Identifier: BSD-3-Clause

package org.hopbridge.cooja;

import org.contikios.cooja.Mote;
import org.contikios.cooja.Simulation;
import org.hopbridge.host.Environment;
import org.hopbridge.host.HostAdapter;
import org.hopbridge.mac.Mac;
import org.hopbridge.mac.RadioTime;

/** What a mote has from coming up until going down: a MAC, a protocol, and its own traffic. */
final class Life {
  /** The time for a leaver's last frames: a full queue of ContikiMAC's broadcasts. */
  private static final long LONGEST_GOODBYE = 2 * Quantity.SECOND;

  /** A adapter varies the bits below these when its protocol alone restarts. */
  private static final int SEED_SHIFT = 44;

  private final Simulation simulation;
  private final Router router;
  private final String trace;
  private final long startedAt;
  private final Mac mac;
  private final Traffic traffic;
  private final HostAdapter adapter;
  private Alarm departure;

  /** Makes a life that waits for its adapter's start. The number counts the lives before. */
  Life(Mote mote, Router router, RoutedType type, int number) {
    this.router = router;
    simulation = mote.getSimulation();
    trace = type.settings().recording().fileOf(mote.getID());
    startedAt = simulation.getSimulationTime();
    var config =
        new HostAdapter.Config(
            Extension.library(),
            type.settings().protocol(),
            mote.getID(),
            simulation.getRandomSeed() + ((long) number << SEED_SHIFT),
            type.isPromiscuous());
    mac = type.newMac(mote, number);
    traffic = new Traffic(simulation, mote.getID(), type.settings(), router.sink());
    adapter = new HostAdapter(config, mac, new MoteSite(), Network.of(simulation).ledger());
  }

  HostAdapter adapter() {
    return adapter;
  }

  boolean isLeaving() {
    return departure != null;
  }

  /** Ends the protocol, and calls back when its last frames are out, or their time is up. */
  void leave(Runnable whenGone) {
    traffic.stop();
    departure = new Alarm(simulation, whenGone);
    departure.set(simulation.getSimulationTime() + LONGEST_GOODBYE);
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

  private final class MoteSite implements Environment {
    private final Alarm wake = new Alarm(simulation, () -> adapter.wake());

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
