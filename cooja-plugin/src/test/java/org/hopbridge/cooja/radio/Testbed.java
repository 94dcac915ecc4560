// SPDX-License-Identifier: BSD-3-Clause

package org.hopbridge.cooja.radio;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.contikios.cooja.Cooja;
import org.contikios.cooja.Mote;
import org.contikios.cooja.MoteType;
import org.contikios.cooja.RadioPacket;
import org.contikios.cooja.Simulation;
import org.contikios.cooja.TimeEvent;
import org.contikios.cooja.interfaces.Position;
import org.contikios.cooja.motes.AbstractApplicationMote;
import org.contikios.cooja.motes.AbstractApplicationMoteType;
import org.contikios.cooja.mspmote.SkyMoteType;
import org.contikios.cooja.plugins.PowerTracker;
import org.hopbridge.mac.Mac;
import org.jdom2.Element;

/** A simulation in the real Cooja, of motes that have a MAC and nothing above it. */
final class Testbed {
  /** The transmission range is 50 m, and the interference range is 100 m. */
  static final String UDGM = "org.contikios.cooja.radiomediums.UDGM";

  static final long SECOND = 1_000_000;

  private static Cooja cooja;

  final Simulation simulation;
  private final MoteType type;
  private final Function<Mote, Mac> macOf;
  private final List<Mote> motes = new ArrayList<>();

  private Testbed(String medium, long seed, MoteType type, Function<Mote, Mac> macOf)
      throws Exception {
    Simulation.SimConfig config = new Simulation.SimConfig("", seed, false, false, ".", Map.of());
    this.simulation = new Simulation(config, cooja(), "", false, seed, medium, SECOND, true, null);
    this.type = type;
    this.macOf = macOf;
  }

  static Testbed modelled(String medium, long seed, Function<Mote, Mac> macOf) throws Exception {
    return new Testbed(medium, seed, new BareMoteType(), macOf);
  }

  static Testbed emulated(String medium, long seed, Path firmware) throws Exception {
    Testbed testbed = new Testbed(medium, seed, new SkyMoteType(), Macs::modem);
    Element image = new Element("firmware").setText(firmware.toAbsolutePath().toString());
    testbed.type.setConfigXML(testbed.simulation, List.of(image), false);
    return testbed;
  }

  private static Cooja cooja() throws Exception {
    if (cooja == null) {
      Cooja.configuration = new Cooja.Config(null, false, null, null, "", ".", "", "");
      Cooja.resetExternalToolsSettings();
      cooja = Cooja.makeCooja();
      // A new simulation would open the standard windows. One plugin stays registered, because
      // Cooja treats an empty list as all plugins.
      cooja.registerPlugin(PowerTracker.class);
      List.copyOf(cooja.getRegisteredPlugins()).stream()
          .filter(plugin -> plugin != PowerTracker.class)
          .forEach(cooja::unregisterPlugin);
    }
    return cooja;
  }

  /** Adds a mote, whose address is one more than the last one's, and starts its MAC. */
  Mac add(double x, double y, Mac.Listener listener) throws Exception {
    Mote mote = type.generateMote(simulation);
    motes.add(mote);
    mote.getInterfaces().getMoteID().setMoteID(motes.size());
    mote.getInterfaces().getPosition().setCoordinates(x, y, 0);
    simulation.addMote(mote);
    CompletableFuture<Mac> started =
        CompletableFuture.supplyAsync(
            () -> {
              Mac mac = macOf.apply(mote);
              mac.start(listener);
              return mac;
            },
            simulation::invokeSimulationThread);
    return started.get();
  }

  Mote mote(int address) {
    return motes.get(address - 1);
  }

  long now() {
    return simulation.getSimulationTime();
  }

  void at(long time, Runnable action) {
    TimeEvent event =
        new TimeEvent() {
          @Override
          public void execute(long now) {
            action.run();
          }
        };
    if (simulation.isSimulationThread()) {
      simulation.scheduleEvent(event, time);
    } else {
      simulation.invokeSimulationThread(() -> simulation.scheduleEvent(event, time));
    }
  }

  /** Runs the simulation, once. */
  void runUntil(long end) {
    at(end, () -> simulation.stopSimulation(0));
    simulation.setSpeedLimit(null);
    simulation.startSimulation(true);
    if (now() != end) {
      throw new IllegalStateException("Cooja stopped at " + now() + " us: see its log");
    }
  }

  private static final class BareMoteType extends AbstractApplicationMoteType {
    BareMoteType() {
      super(false);
      moteInterfaceClasses.addAll(List.of(SimpleMoteID.class, Position.class, ModelRadio.class));
    }

    @Override
    public Mote generateMote(Simulation simulation) throws MoteTypeCreationException {
      return new AbstractApplicationMote(this, simulation) {
        @Override
        protected void execute(long time) {}

        @Override
        public void receivedPacket(RadioPacket packet) {}

        @Override
        public void sentPacket(RadioPacket packet) {}

        @Override
        public void writeArray(byte[] bytes) {}

        @Override
        public void writeByte(byte b) {}

        @Override
        public void writeString(String text) {}
      };
    }
  }
}
