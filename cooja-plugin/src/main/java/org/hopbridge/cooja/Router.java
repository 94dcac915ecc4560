// SPDX-License-Identifier: BSD-3-Clause

package org.hopbridge.cooja;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import javax.swing.JPanel;
import org.contikios.cooja.ClassDescription;
import org.contikios.cooja.Mote;
import org.contikios.cooja.MoteInterface;
import org.contikios.cooja.Simulation;
import org.contikios.cooja.interfaces.Position;
import org.hopbridge.cooja.experiment.Conditions;
import org.hopbridge.cooja.experiment.Heartbeat;
import org.hopbridge.cooja.gui.RouterPanel;
import org.hopbridge.core.HopbridgeException;
import org.hopbridge.mac.Mac;

/** The part of a mote that runs its protocol, from when the mote is added until it is removed. */
@ClassDescription("Routing state")
public final class Router implements MoteInterface {
  private final Mote mote;
  private final Simulation simulation;
  private final MoteTypeDelegate type;
  private final SimulationTimer boot;
  private final Map<JPanel, RouterPanel> panels = new HashMap<>();

  private Network network;
  private int address;
  private Battery battery;
  private LifeCycle lifeCycle;
  private int starts;
  private String ownInterest = "";
  private RadioUse earlierRadioUse = RadioUse.NONE;

  /** Called by Cooja. */
  public Router(Mote mote) {
    this.mote = mote;
    simulation = mote.getSimulation();
    type =
        mote.getType() instanceof ModelMoteType model
            ? model.delegate()
            : ((EmulatedMoteType) mote.getType()).delegate();
    boot = new SimulationTimer(simulation, this::start);
    Heartbeat.beat();
  }

  /** Sends one packet to the mote with an ID. Scripts may call this. */
  public void send(int to) {
    simulation.invokeSimulationThread(
        () -> {
          if (isUp() && to != address) {
            network.send(address, to, type.settings().bytes(), false);
          }
        });
  }

  /** Makes the protocol forget everything and start again. Scripts may call this. */
  public void restart() {
    simulation.invokeSimulationThread(
        () -> {
          if (isUp()) {
            log("restarted");
            lifeCycle.adapter().restart();
          }
        });
  }

  /** Sets the interest that the sink announces to the other motes. Scripts may call this. */
  public void setInterest(String interest) {
    simulation.invokeSimulationThread(() -> changeInterest(interest));
  }

  void changeInterest(String interest) {
    ownInterest = interest;
    if (isUp()) {
      lifeCycle.adapter().noteInterest();
    }
  }

  /** Returns the sink's interest, as this mote last learnt it. Scripts may call this. */
  public String interest() {
    return lifeCycle == null ? "" : lifeCycle.adapter().knownInterest();
  }

  String ownInterest() {
    return ownInterest;
  }

  /** Returns the sink's ID, or 0 if the protocol has none. */
  int sink() {
    String protocol = type.settings().protocol();
    if (!Extension.library().hasSink(protocol)) {
      return 0;
    }
    int named = Extension.library().sink(protocol);
    return named != 0
        ? named
        : Arrays.stream(simulation.getMotes())
            .filter(other -> other.getInterfaces().getInterfaceOfType(Router.class) != null)
            .mapToInt(Mote::getID)
            .min()
            .orElse(address);
  }

  // The start is deferred: after an exception here, Cooja would never finish loading.
  @Override
  public void added() {
    boot.set(simulation.getSimulationTime());
    Heartbeat.beat();
  }

  private void start() {
    address = mote.getID();
    if (address < 1 || address >= Mac.EVERYONE) {
      throw new HopbridgeException(
          "a mote has the ID " + address + ": use 1 to " + (Mac.EVERYONE - 1));
    }
    network = Network.of(simulation);
    network.join(address, this);
    double capacity = network.conditions().battery();
    battery = new Battery(simulation, capacity, () -> radioUse().joules(), this::die);
    if (network.conditions().isInitiallyDown(address)) {
      type.switchOff(mote);
    } else {
      comeUp();
    }
    Heartbeat.beat();
  }

  @Override
  public void removed() {
    boot.cancel();
    endLifeCycle();
    // A router that never joined the network has no battery.
    if (battery != null) {
      battery = null;
      network.leave(address);
    }
  }

  boolean isUp() {
    return lifeCycle != null && !lifeCycle.isLeaving();
  }

  /** Ignores a change that does not apply, such as starting a mote that is already up. */
  void change(Conditions.Kind kind) {
    if (kind == Conditions.Kind.FAIL) {
      goDown("failed");
    } else if (kind == Conditions.Kind.LEAVE && isUp()) {
      lifeCycle.leave(() -> goDown("left"));
    } else if (kind == Conditions.Kind.START && !isUp() && !battery.isEmpty()) {
      goDown("left");
      log("started");
      comeUp();
    }
  }

  private void comeUp() {
    lifeCycle = new LifeCycle(mote, this, type, starts);
    starts++;
    lifeCycle.adapter().start();
    battery.connect();
  }

  private void goDown(String why) {
    if (lifeCycle != null) {
      type.switchOff(mote);
      endLifeCycle();
      log(why);
    }
  }

  private void die() {
    network.noteDeath();
    goDown("battery empty");
  }

  private void endLifeCycle() {
    if (lifeCycle != null) {
      battery.disconnect();
      lifeCycle.end();
      earlierRadioUse = radioUse();
      lifeCycle = null;
    }
  }

  void originate(int to, double[] position, int bytes, boolean watched) {
    lifeCycle.adapter().originate(to, position, bytes, watched);
  }

  /** Returns the mote's position as its protocol and the oracle know it, with any error. */
  double[] position() {
    Position at = mote.getInterfaces().getPosition();
    double[] real = {at.getXCoordinate(), at.getYCoordinate(), at.getZCoordinate()};
    return network.conditions().withError(address, real);
  }

  double joulesLeft() {
    return battery.joulesLeft();
  }

  RadioUse radioUse() {
    return lifeCycle == null ? earlierRadioUse : earlierRadioUse.plus(lifeCycle.radioUse());
  }

  /** Returns the routing state, for people to read. Scripts may call this. */
  public String describe() {
    return lifeCycle == null ? "The mote is not running." : lifeCycle.adapter().describe();
  }

  void log(String line) {
    mote.getInterfaces().getInterfaceOfType(MoteLog.class).print(line);
  }

  @Override
  public JPanel getInterfaceVisualizer() {
    RouterPanel view = new RouterPanel(simulation, this);
    panels.put(view.panel(), view);
    return view.panel();
  }

  @Override
  public void releaseInterfaceVisualizer(JPanel panel) {
    RouterPanel view = panels.remove(panel);
    if (view != null) {
      view.close();
    }
  }
}
