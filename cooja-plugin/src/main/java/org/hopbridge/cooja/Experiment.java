// SPDX-License-Identifier: BSD-3-Clause

package org.hopbridge.cooja;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import javax.swing.JInternalFrame;
import org.contikios.cooja.ClassDescription;
import org.contikios.cooja.Cooja;
import org.contikios.cooja.Plugin;
import org.contikios.cooja.PluginType;
import org.contikios.cooja.Simulation;
import org.contikios.cooja.VisPlugin;
import org.hopbridge.cooja.experiment.Heartbeat;
import org.hopbridge.cooja.experiment.Plan;
import org.hopbridge.cooja.experiment.Results;
import org.hopbridge.cooja.experiment.Runner;
import org.hopbridge.cooja.gui.LiveText;
import org.hopbridge.cooja.radio.LinkMedium;
import org.hopbridge.core.HopbridgeException;
import org.jdom2.Element;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The Cooja plugin that runs the experiment in a .csc file, shows the results, and ends the run. It
 * works with or without the GUI.
 */
@ClassDescription("hopbridge experiment")
@PluginType(PluginType.PType.SIM_CONTROL_PLUGIN)
public final class Experiment implements Plugin {
  private static final Logger LOGGER = LoggerFactory.getLogger(Experiment.class);

  private final Simulation simulation;
  private final Cooja cooja;
  private List<Element> config = List.of();
  private Plan plan = Plan.ENDLESS;
  private Runner runner;
  private VisPlugin window;
  private LiveText text;

  /** Called by Cooja. */
  public Experiment(Simulation simulation, Cooja cooja) {
    this.simulation = simulation;
    this.cooja = cooja;
  }

  @Override
  public boolean setConfigXML(Collection<Element> xml, boolean visAvailable) {
    try {
      plan = Plan.read(xml);
      checkMedium();
    } catch (HopbridgeException e) {
      LOGGER.error(e.getMessage());
      return false;
    }
    config = xml.stream().map(Element::clone).toList();
    return true;
  }

  private void checkMedium() {
    boolean supportsLinks = simulation.getRadioMedium() instanceof LinkMedium;
    if (plan.conditions().affectsMedium() && !supportsLinks) {
      throw new HopbridgeException(
          "this radio medium does not support <links>, <block> or <loss>: remove them, or set the"
              + " <radiomedium> to " + LinkMedium.class.getName());
    }
  }

  @Override
  public Collection<Element> getConfigXML() {
    return config.stream().map(Element::clone).toList();
  }

  @Override
  public void startPlugin() {
    simulation.invokeSimulationThread(this::startRunner);
    if (Cooja.isVisualized()) {
      text = new LiveText(simulation, () -> String.join("\n", runner.results().summary()));
      window = new VisPlugin("hopbridge experiment", cooja, this);
      window.add(text.component());
      window.setSize(300, 260);
    }
  }

  private void startRunner() {
    runner = new Runner(simulation, plan, new Reporter());
  }

  @Override
  public void closePlugin() {
    if (text != null) {
      text.close();
    }
    simulation.invokeSimulationThread(() -> runner.stop());
  }

  @Override
  public JInternalFrame getCooja() {
    return window;
  }

  private boolean nothingElseEndsTheRun() {
    return Arrays.stream(cooja.getStartedPlugins())
        .filter(plugin -> plugin != this)
        .map(plugin -> plugin.getClass().getAnnotation(PluginType.class).value())
        .noneMatch(PluginType.PType.SIM_CONTROL_PLUGIN::equals);
  }

  private final class Reporter implements Runner.Observer {
    @Override
    public void tick() {
      if (plan.isEndless() && !Cooja.isVisualized() && nothingElseEndsTheRun()) {
        throw new HopbridgeException(
            "without a GUI this run would never end: give the experiment's <plugin_config> a line"
                + " such as <traffic start=\"900\" end=\"1500\" deadline=\"1560\"/>");
      }
      Heartbeat.report(simulation);
    }

    @Override
    public void finished(Results results) {
      if (Heartbeat.PIPED) {
        results.pipe(System.out);
      }
      for (String line : results.summary()) {
        LOGGER.info(line);
      }
      simulation.stopSimulation();
    }
  }
}
