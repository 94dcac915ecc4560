// SPDX-License-Identifier: BSD-3-Clause

package org.hopbridge.cooja;

import java.awt.Container;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.contikios.cooja.AbstractionLevelDescription;
import org.contikios.cooja.ClassDescription;
import org.contikios.cooja.Mote;
import org.contikios.cooja.Simulation;
import org.contikios.cooja.interfaces.Position;
import org.contikios.cooja.motes.AbstractApplicationMoteType;
import org.hopbridge.cooja.radio.Macs;
import org.hopbridge.cooja.radio.ModelRadio;
import org.hopbridge.core.HopbridgeException;
import org.hopbridge.mac.Mac;
import org.jdom2.Element;

/** Motes that run a protocol over a model of a MAC. They need no firmware. */
@ClassDescription("hopbridge mote")
@AbstractionLevelDescription("Application level")
public final class ModelMoteType extends AbstractApplicationMoteType {
  public static final String MAC = "mac";
  static final String CONTIKIMAC = "contikimac";
  public static final List<String> MACS = List.of(CONTIKIMAC, "csma");

  private final Delegate delegate = new Delegate();

  /** Called by Cooja. */
  public ModelMoteType() {
    super(false);
    // Cooja removes interfaces in this order, and the router must release the radio first.
    moteInterfaceClasses.addAll(
        List.of(Router.class, MoteLog.class, SimpleMoteID.class, Position.class, ModelRadio.class));
  }

  MoteTypeDelegate delegate() {
    return delegate;
  }

  @Override
  public Mote generateMote(Simulation simulation) throws MoteTypeCreationException {
    return new ModelMote(this, simulation);
  }

  @Override
  public boolean configureAndInit(Container parent, Simulation simulation, boolean visAvailable)
      throws MoteTypeCreationException {
    return MoteTypeSetup.ask(delegate, simulation, parent);
  }

  @Override
  public Collection<Element> getConfigXML(Simulation simulation) {
    return Settings.write(delegate.fields(simulation));
  }

  @Override
  public boolean setConfigXML(Simulation simulation, Collection<Element> xml, boolean visAvailable)
      throws MoteTypeCreationException {
    return MoteTypeSetup.load(delegate, simulation, xml);
  }

  private final class Delegate implements MoteTypeDelegate {
    private Settings settings = Settings.DIALOG_DEFAULTS;
    private String mac = CONTIKIMAC;

    @Override
    public Settings settings() {
      return settings;
    }

    @Override
    public Mac newMac(Mote mote, int restarts) {
      return mac.equals(CONTIKIMAC) ? Macs.contikiMac(mote, restarts) : Macs.csma(mote, restarts);
    }

    @Override
    public void switchOff(Mote mote) {
      Macs.corruptTransmission(mote);
    }

    @Override
    public boolean isPromiscuous() {
      return !mac.equals(CONTIKIMAC);
    }

    @Override
    public Map<String, String> fields(Simulation simulation) {
      return MoteTypeSetup.fields(getDescription(), MAC, mac, settings);
    }

    @Override
    public void setFields(Simulation simulation, Map<String, String> fields) {
      if (!MACS.contains(fields.get(MAC))) {
        throw new HopbridgeException(
            "there is no MAC \"" + fields.get(MAC) + "\": use " + String.join(" or ", MACS));
      }
      settings = Settings.parse(fields);
      mac = fields.get(MAC);
      setDescription(MoteTypeSetup.description(fields, mac));
    }
  }
}
