// SPDX-License-Identifier: BSD-3-Clause

package org.hopbridge.cooja;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import org.contikios.cooja.Simulation;
import org.contikios.cooja.util.EventTriggers;
import org.hopbridge.cooja.experiment.Conditions;
import org.hopbridge.core.HopbridgeException;
import org.hopbridge.host.Ledger;

/** The routers of one simulation, and their ledger. Use it only on the simulation's thread. */
public final class Network {
  private static final Map<Simulation, Network> ALL = new ConcurrentHashMap<>();

  private final Simulation simulation;
  private final Ledger ledger = new Ledger();
  private final Map<Integer, Router> routers = new TreeMap<>();
  private final List<Long> deaths = new ArrayList<>();
  private Conditions conditions = new Conditions();
  private RadioUse removedMotesRadioUse = RadioUse.NONE;

  private Network(Simulation simulation) {
    this.simulation = simulation;
    simulation
        .getSimulationStateTriggers()
        .addTrigger(
            this,
            (operation, ended) -> {
              if (operation == EventTriggers.Operation.REMOVE) {
                ALL.remove(ended);
              }
            });
  }

  public static Network of(Simulation simulation) {
    return ALL.computeIfAbsent(simulation, Network::new);
  }

  public Ledger ledger() {
    return ledger;
  }

  Conditions conditions() {
    return conditions;
  }

  /** Sets the conditions. They take full effect only if the motes have not started yet. */
  public void setConditions(Conditions newConditions) {
    conditions = newConditions;
  }

  /** Returns the times at which batteries ran out, in order. */
  public List<Long> deaths() {
    return deaths;
  }

  void noteDeath() {
    deaths.add(simulation.getSimulationTime());
  }

  boolean isUp(int address) {
    return routers.containsKey(address) && routers.get(address).isUp();
  }

  /** Takes a mote up or down. A mote that does not exist is ignored. */
  public void change(Conditions.Change change) {
    if (routers.containsKey(change.mote())) {
      routers.get(change.mote()).change(change.kind());
    }
  }

  /** Sets a mote's interest. A mote that does not exist is ignored. */
  public void setInterest(int address, String interest) {
    if (routers.containsKey(address)) {
      routers.get(address).changeInterest(interest);
    }
  }

  /** Returns the addresses of all routers in order, including routers that are down. */
  public Collection<Integer> addresses() {
    return routers.keySet();
  }

  void join(int address, Router router) {
    if (routers.containsKey(address)) {
      throw new HopbridgeException("two motes have the ID " + address + ": give each its own");
    }
    routers.put(address, router);
  }

  void leave(int address) {
    Router removed = routers.remove(address);
    removedMotesRadioUse = removedMotesRadioUse.plus(removed.radioUse());
  }

  /**
   * Sends an application's packet. It counts as lost if the source is down or the destination does
   * not exist. A destination that is down is left for the protocol to discover.
   */
  public void send(int from, int to, int bytes, boolean watched) {
    if (isUp(from) && routers.containsKey(to)) {
      routers.get(from).originate(to, routers.get(to).position(), bytes, watched);
      return;
    }
    String reason = isUp(from) ? "unreachable" : "node-down";
    if (watched) {
      ledger.refuseWatched(from, to, simulation.getSimulationTime(), reason);
    } else {
      ledger.refuse(to, simulation.getSimulationTime(), reason);
    }
  }

  /** Returns the total use of all radios so far. */
  public RadioUse radioUse() {
    return routers.values().stream()
        .map(Router::radioUse)
        .reduce(removedMotesRadioUse, RadioUse::plus);
  }
}
