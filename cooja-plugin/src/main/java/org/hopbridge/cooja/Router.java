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
import org.hopbridge.core.HopbridgeException;
import org.hopbridge.mac.Mac;

/** The part of a mote that runs its protocol, from when the mote is added until it is removed. */
@ClassDescription("Routing state")
public final class Router implements MoteInterface {
  private final Mote mote;
  private final Simulation simulation;
  private final RoutedType type;
  private final Alarm boot;
  private final Map<JPanel, RouterPanel> panels = new HashMap<>();

  private Network network;
  private int address;
  private Battery battery;
  private Life life;
  private int lives;
  private String ownInterest = "";
  private RadioUse ofEarlierLives = RadioUse.NONE;

  /** For Cooja. */
  public Router(Mote mote) {
    this.mote = mote;
    simulation = mote.getSimulation();
    type =
        mote.getType() instanceof ModelMoteType model
            ? model.routed()
            : ((EmulatedMoteType) mote.getType()).routed();
    boot = new Alarm(simulation, this::start);
    Pulse.beat();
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
            life.adapter().restart();
          }
        });
  }

  /** At the sink, says what it wants from the other motes. Scripts may call this. */
  public void setInterest(String interest) {
    simulation.invokeSimulationThread(() -> changeInterest(interest));
  }

  void changeInterest(String interest) {
    ownInterest = interest;
    if (isUp()) {
      life.adapter().noteInterest();
    }
  }

  /** Returns the sink's interest, as this mote last learnt it. Scripts may call this. */
  public String interest() {
    return life == null ? "" : life.adapter().knownInterest();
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

  // An exception from here would leave Cooja waiting for ever for the load to end.
  @Override
  public void added() {
    boot.set(simulation.getSimulationTime());
    Pulse.beat();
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
    if (network.conditions().isDownAtFirst(address)) {
      type.switchOff(mote);
    } else {
      comeUp();
    }
    Pulse.beat();
  }

  @Override
  public void removed() {
    boot.cancel();
    endLife();
    // It has none if it never joined.
    if (battery != null) {
      battery = null;
      network.leave(address);
    }
  }

  boolean isUp() {
    return life != null && !life.isLeaving();
  }

  /** Passes over what makes no sense in the mote's state, such as to start when it is up. */
  void change(Conditions.Kind kind) {
    if (kind == Conditions.Kind.FAIL) {
      goDown("failed");
    } else if (kind == Conditions.Kind.LEAVE && isUp()) {
      life.leave(() -> goDown("left"));
    } else if (kind == Conditions.Kind.START && !isUp() && !battery.isEmpty()) {
      goDown("left");
      log("started");
      comeUp();
    }
  }

  private void comeUp() {
    life = new Life(mote, this, type, lives++);
    life.adapter().start();
    battery.connect();
  }

  private void goDown(String why) {
    if (life != null) {
      type.switchOff(mote);
      endLife();
      log(why);
    }
  }

  private void die() {
    network.noteDeath();
    goDown("battery empty");
  }

  private void endLife() {
    if (life != null) {
      battery.disconnect();
      life.end();
      ofEarlierLives = radioUse();
      life = null;
    }
  }

  void originate(int to, double[] position, int bytes, boolean watched) {
    life.adapter().originate(to, position, bytes, watched);
  }

  /** Returns what the mote's protocol and the oracle know of where it is. */
  double[] position() {
    Position at = mote.getInterfaces().getPosition();
    double[] real = {at.getXCoordinate(), at.getYCoordinate(), at.getZCoordinate()};
    return network.conditions().believed(address, real);
  }

  double joulesLeft() {
    return battery.joulesLeft();
  }

  RadioUse radioUse() {
    return life == null ? ofEarlierLives : ofEarlierLives.plus(life.radioUse());
  }

  /** Returns the routing state, for people to read. Scripts may call this. */
  public String describe() {
    return life == null ? "The mote is not running." : life.adapter().describe();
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
