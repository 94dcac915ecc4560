// SPDX-License-Identifier: BSD-3-Clause

package org.hopbridge.cooja;

import java.util.List;
import java.util.SplittableRandom;
import org.contikios.cooja.Simulation;

/** A mote's periodic traffic: one packet in each interval, at a random phase. */
final class TrafficSource {
  private final Simulation simulation;
  private final int address;
  private final Settings settings;
  private final int destination;
  private final SplittableRandom random;
  private final SimulationTimer next;

  TrafficSource(Simulation simulation, int address, Settings settings, int sink) {
    this.simulation = simulation;
    this.address = address;
    this.settings = settings;
    destination = settings.destination() != 0 ? settings.destination() : sink;
    random = new SplittableRandom(simulation.getRandomSeed() << Short.SIZE | address).split();
    next = new SimulationTimer(simulation, this::send);
    if (settings.interval() > 0 && destination != address) {
      long phase = random.nextLong(settings.interval());
      next.set(simulation.getSimulationTime() + settings.warmUp() + phase);
    }
  }

  void stop() {
    next.cancel();
  }

  private void send() {
    long now = simulation.getSimulationTime();
    next.set(now + settings.interval());
    Network network = Network.of(simulation);
    List<Integer> candidates =
        destination != 0
            ? List.of(destination)
            : network.addresses().stream()
                .filter(other -> other != address && network.isUp(other))
                .toList();
    if (network.ledger().isTrafficPeriod(now) && !candidates.isEmpty()) {
      int to = candidates.get(random.nextInt(candidates.size()));
      network.send(address, to, settings.bytes(), false);
    }
  }
}
