// SPDX-License-Identifier: BSD-3-Clause

package org.hopbridge.cooja;

import java.awt.Container;
import java.io.File;
import java.io.IOException;
import java.util.Collection;
import java.util.Map;
import org.contikios.cooja.AbstractionLevelDescription;
import org.contikios.cooja.ClassDescription;
import org.contikios.cooja.Mote;
import org.contikios.cooja.Simulation;
import org.contikios.cooja.mspmote.MspMote;
import org.contikios.cooja.mspmote.SkyMoteType;
import org.contikios.cooja.mspmote.interfaces.MspSerial;
import org.hopbridge.cooja.radio.Macs;
import org.hopbridge.cooja.radio.SkyPower;
import org.hopbridge.core.HopbridgeException;
import org.hopbridge.mac.Firmware;
import org.hopbridge.mac.Mac;
import org.jdom2.Element;

/** Sky motes that run Contiki's own CSMA and ContikiMAC, as a modem for a protocol. */
@ClassDescription("hopbridge Sky mote")
@AbstractionLevelDescription("Emulated level")
public final class EmulatedMoteType extends SkyMoteType {
  public static final String FIRMWARE = "firmware";

  private final Delegate delegate = new Delegate();

  /** Called by Cooja. */
  public EmulatedMoteType() {
    // Cooja removes interfaces in this order, and the router must release the modem first.
    moteInterfaceClasses.add(Router.class);
    for (var stock : getDefaultMoteInterfaceClasses()) {
      moteInterfaceClasses.add(stock == MspSerial.class ? ModemPort.class : stock);
    }
    moteInterfaceClasses.add(MoteLog.class);
    moteInterfaceClasses.add(SkyPower.class);
  }

  MoteTypeDelegate delegate() {
    return delegate;
  }

  @Override
  public MspMote generateMote(Simulation simulation) throws MoteTypeCreationException {
    try {
      return super.generateMote(simulation);
    } catch (RuntimeException e) {
      throw MoteTypeSetup.refusal(
          "the emulator cannot load " + fileFirmware + " (" + e + "): build the image again");
    }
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

    @Override
    public Settings settings() {
      return settings;
    }

    @Override
    public Mac newMac(Mote mote, int restarts) {
      return Macs.modem(mote, restarts);
    }

    @Override
    public void switchOff(Mote mote) {
      mote.getInterfaces().getInterfaceOfType(SkyPower.class).switchOff();
      mote.getInterfaces().getInterfaceOfType(ModemPort.class).discardInput();
    }

    @Override
    public boolean isPromiscuous() {
      return false;
    }

    @Override
    public Map<String, String> fields(Simulation simulation) {
      return MoteTypeSetup.fields(getDescription(), FIRMWARE, firmwarePath(simulation), settings);
    }

    /** Avoids Cooja's [CONTIKI_DIR] form, which by default depends on the working folder. */
    private String firmwarePath(Simulation simulation) {
      if (fileFirmware == null) {
        return "";
      }
      String portable = simulation.getCooja().createPortablePath(fileFirmware).getPath();
      return portable.startsWith("[CONFIG_DIR]") ? portable : fileFirmware.getPath();
    }

    @Override
    public void setFields(Simulation simulation, Map<String, String> fields) {
      if (fields.get(FIRMWARE).isBlank()) {
        throw new HopbridgeException(
            "the mote type has no firmware: give the Sky image of hopbridge's modem application");
      }
      File image = simulation.getCooja().restorePortablePath(new File(fields.get(FIRMWARE)));
      try {
        Firmware.check(image.toPath());
      } catch (IOException e) {
        throw new HopbridgeException(e.getMessage());
      }
      settings = Settings.parse(fields);
      fileFirmware = image.getAbsoluteFile();
      setDescription(MoteTypeSetup.description(fields, image.getName()));
    }
  }
}
