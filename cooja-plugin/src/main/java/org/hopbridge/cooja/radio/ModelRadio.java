// SPDX-License-Identifier: BSD-3-Clause

package org.hopbridge.cooja.radio;

import org.contikios.cooja.COOJARadioPacket;
import org.contikios.cooja.ClassDescription;
import org.contikios.cooja.Mote;
import org.contikios.cooja.RadioPacket;
import org.contikios.cooja.interfaces.Position;
import org.contikios.cooja.interfaces.Radio;
import org.hopbridge.mac.Transceiver;

/**
 * Puts a modelled CC2420 on Cooja's medium. Towards the medium it behaves as a Sky mote's radio
 * does. Cooja's ApplicationRadio does not: for example, it has a directional antenna under MRM.
 */
@ClassDescription("Modelled IEEE 802.15.4 radio")
public final class ModelRadio extends Radio {
  private static final int CHANNEL = 26;
  private static final int FULL_POWER = 31;

  private final Mote mote;
  private final Transceiver transceiver;
  private RadioEvent lastEvent = RadioEvent.UNKNOWN;
  private RadioPacket transmitted;
  private RadioPacket received;
  private double signalStrength = Double.NaN;
  private boolean on;
  private boolean transmitting;
  private boolean receiving;
  private boolean interfered;

  /** Cooja calls this for each mote whose type lists the class. */
  public ModelRadio(Mote mote) {
    this.mote = mote;
    this.transceiver = new Transceiver(new MoteScheduler(mote), new Antenna());
  }

  Transceiver transceiver() {
    return transceiver;
  }

  private void announce(RadioEvent event) {
    lastEvent = event;
    radioEventTriggers.trigger(event, this);
  }

  private final class Antenna implements Transceiver.Antenna {
    @Override
    public void switched(boolean nowOn) {
      on = nowOn;
      announce(on ? RadioEvent.HW_ON : RadioEvent.HW_OFF);
    }

    @Override
    public void beginTransmission(byte[] frame) {
      transmitting = true;
      transmitted = new COOJARadioPacket(frame);
      announce(RadioEvent.TRANSMISSION_STARTED);
      announce(RadioEvent.PACKET_TRANSMITTED);
    }

    @Override
    public void endTransmission() {
      transmitting = false;
      announce(RadioEvent.TRANSMISSION_FINISHED);
    }
  }

  @Override
  public void removed() {
    // Otherwise the medium would keep an unfinished transmission, and jam the neighbours for ever.
    transceiver.shutDown();
    super.removed();
  }

  @Override
  public void signalReceptionStart() {
    receiving = true;
    transceiver.frameBegins();
    if (interfered) {
      transceiver.interfere();
    }
    announce(RadioEvent.RECEPTION_STARTED);
  }

  @Override
  public void setReceivedPacket(RadioPacket packet) {
    received = packet;
    transceiver.frameHolds(packet.getPacketData());
  }

  @Override
  public void interfereAnyReception() {
    interfered = true;
    receiving = false;
    transceiver.interfere();
    announce(RadioEvent.RECEPTION_INTERFERED);
  }

  @Override
  public void signalReceptionEnd() {
    receiving = false;
    interfered = false;
    transceiver.frameEnds();
    announce(RadioEvent.RECEPTION_FINISHED);
  }

  @Override
  public void setCurrentSignalStrength(double dbm) {
    // The medium calls this for every radio at every change anywhere.
    if (dbm != signalStrength) {
      signalStrength = dbm;
      transceiver.signal(dbm);
    }
  }

  @Override
  public double getCurrentSignalStrength() {
    return signalStrength;
  }

  @Override
  public RadioPacket getLastPacketTransmitted() {
    return transmitted;
  }

  @Override
  public RadioPacket getLastPacketReceived() {
    return received;
  }

  @Override
  public RadioEvent getLastEvent() {
    return lastEvent;
  }

  @Override
  public boolean isTransmitting() {
    return transmitting;
  }

  @Override
  public boolean isReceiving() {
    return receiving;
  }

  @Override
  public boolean isInterfered() {
    return interfered;
  }

  @Override
  public boolean isRadioOn() {
    return on;
  }

  @Override
  public double getCurrentOutputPower() {
    return 0;
  }

  @Override
  public int getCurrentOutputPowerIndicator() {
    return FULL_POWER;
  }

  @Override
  public int getOutputPowerIndicatorMax() {
    return FULL_POWER;
  }

  @Override
  public int getChannel() {
    return CHANNEL;
  }

  @Override
  public Position getPosition() {
    return mote.getInterfaces().getPosition();
  }

  @Override
  public Mote getMote() {
    return mote;
  }
}
