// SPDX-License-Identifier: BSD-3-Clause

package org.hopbridge.cooja.experiment;

import java.util.ArrayDeque;
import java.util.Queue;
import org.contikios.cooja.Simulation;
import org.hopbridge.cooja.Network;
import org.hopbridge.cooja.Quantity;
import org.hopbridge.cooja.RadioUse;
import org.hopbridge.cooja.SimulationTimer;
import org.hopbridge.cooja.radio.LinkMedium;
import org.hopbridge.host.Packet;

/** Carries out a {@link Plan}, on the simulation's thread. */
public final class Runner {
  /** Receives the progress and the results of a run. */
  public interface Observer {
    /** Is called once in each simulated second. */
    void tick();

    void finished(Results results);
  }

  private final Simulation simulation;
  private final Plan plan;
  private final Observer observer;
  private final Network network;
  private final Queue<Plan.Send> unsent;
  private final Queue<Conditions.Change> changes;
  private final Queue<Plan.Interest> interests;
  private final Mobility mobility;
  private final SimulationTimer nextChange;
  private final SimulationTimer nextSend;
  private final SimulationTimer nextTick;
  private final SimulationTimer nextReading;

  private RadioUse atStart;
  private RadioUse atEnd;

  public Runner(Simulation simulation, Plan plan, Observer observer) {
    this.simulation = simulation;
    this.plan = plan;
    this.observer = observer;
    network = Network.of(simulation);
    unsent = new ArrayDeque<>(plan.sends());
    changes = new ArrayDeque<>(plan.conditions().changes());
    interests = new ArrayDeque<>(plan.interests());
    mobility = new Mobility(simulation, plan.moves());
    nextChange = new SimulationTimer(simulation, this::change);
    applyConditions(plan.conditions());
    nextSend = new SimulationTimer(simulation, this::send);
    nextTick = new SimulationTimer(simulation, this::tick);
    nextReading = new SimulationTimer(simulation, this::readRadios);
    if (!unsent.isEmpty()) {
      nextSend.set(unsent.peek().at());
    }
    nextTick.set(0);
    if (plan.isEndless()) {
      // An endless experiment only observes: it may be opened late, or alongside another
      // experiment.
      atStart = RadioUse.NONE;
    } else {
      network.ledger().setTrafficPeriod(plan.trafficStart(), plan.trafficEnd());
      nextReading.set(plan.trafficStart());
    }
  }

  private void applyConditions(Conditions conditions) {
    if (conditions.affectsMotes()) {
      network.setConditions(conditions);
    }
    if (conditions.affectsMedium()) {
      ((LinkMedium) simulation.getRadioMedium()).setLinks(conditions.links());
    }
    change();
  }

  public void stop() {
    mobility.stop();
    nextChange.cancel();
    nextSend.cancel();
    nextTick.cancel();
    nextReading.cancel();
    if (!plan.isEndless()) {
      network.ledger().setTrafficPeriod(0, Long.MAX_VALUE);
    }
  }

  public Results results() {
    RadioUse last = atEnd == null ? network.radioUse() : atEnd;
    RadioUse radios = atStart == null ? RadioUse.NONE : last.minus(atStart);
    return new Results(network, radios, simulation.getSimulationTime());
  }

  private void change() {
    while (!changes.isEmpty() && changes.peek().at() <= simulation.getSimulationTime()) {
      network.change(changes.remove());
    }
    if (!changes.isEmpty()) {
      nextChange.set(changes.peek().at());
    }
  }

  private void send() {
    // Moves and changes take effect before a packet that has the same time.
    mobility.catchUp();
    change();
    Plan.Send send = unsent.remove();
    network.send(send.from(), send.to(), send.bytes(), send.watched());
    if (!unsent.isEmpty()) {
      nextSend.set(unsent.peek().at());
    }
  }

  private void readRadios() {
    if (atStart == null) {
      atStart = network.radioUse();
      nextReading.set(plan.trafficEnd());
    } else {
      atEnd = network.radioUse();
    }
  }

  private void tick() {
    long now = simulation.getSimulationTime();
    observer.tick();
    // Interests wait for the second tick, because some motes have not joined at time zero.
    while (now > 0 && !interests.isEmpty() && interests.peek().at() <= now) {
      Plan.Interest interest = interests.remove();
      network.setInterest(interest.mote(), interest.text());
    }
    if (atEnd != null && unsent.isEmpty() && (now >= plan.deadline() || allHaveEnded(now))) {
      observer.finished(results());
    } else {
      nextTick.set(Math.min(now + Quantity.SECOND, plan.deadline()));
    }
  }

  private boolean allHaveEnded(long now) {
    for (Packet packet : network.ledger().packets()) {
      if (!packet.isDelivered() && !packet.isLost(now)) {
        return false;
      }
    }
    return true;
  }
}
