// SPDX-License-Identifier: BSD-3-Clause

package org.hopbridge.mac;

/**
 * A model of the CC2420 radio's hardware: energy detection, address filtering, automatic ACKs and
 * turnaround times. A medium calls the public methods, and a MAC calls the others.
 */
public final class Transceiver {
  /** The medium, as one radio sees it. */
  public interface Antenna {
    /** The radio was switched on or off. */
    void switched(boolean on);

    /** A frame begins to go out. The array ends with the checksum, and must not be changed. */
    void beginTransmission(byte[] frame);

    /** The frame's last byte is out. */
    void endTransmission();
  }

  /** The MAC, as its radio sees it. */
  interface Client {
    /** There is energy on the channel. This is called even if the radio is off. */
    void energyAppeared();

    /** A frame for this mote, a broadcast or an ACK has ended intact. */
    void received(AirFrame frame);

    /** A frame that passed the address filter has ended with a bad checksum. */
    void receivedCorrupted();

    /** A frame for another mote has ended intact. */
    void overheard(AirFrame frame);
  }

  /** From the command to transmit until the first byte. */
  static final long TRANSMIT_CALIBRATION_MICROS = 224;

  /** From the end of a frame until its ACK begins. */
  private static final long ACK_TURNAROUND_MICROS = 256;

  /** From switching on, or from the end of a transmission, until a frame can begin. */
  private static final long RECEIVE_CALIBRATION_MICROS = 192;

  private static final long BYTE_MICROS = 32;
  private static final int PREAMBLE_AND_LENGTH_BYTES = 6;
  private static final long SYNCHRONIZED_AFTER_MICROS = 4 * BYTE_MICROS;
  private static final long ADDRESS_KNOWN_AFTER_MICROS = 12 * BYTE_MICROS;
  private static final long NEVER = Long.MAX_VALUE;

  private final Scheduler scheduler;
  private final Antenna antenna;
  private final EnergyDetector detector = new EnergyDetector();
  private RadioMeter meter = new RadioMeter();
  private Client client;
  private int address;

  private boolean on;
  private boolean wantedOn;
  private boolean sending;
  private boolean onAir;
  private long calibratingUntil;

  private long receptionStart = NEVER;
  private long corruptedAt = NEVER;
  private AirFrame arriving;

  /** Makes a radio that is off. */
  public Transceiver(Scheduler scheduler, Antenna antenna) {
    this.scheduler = scheduler;
    this.antenna = antenna;
  }

  /** Sets the strength of the signal at the antenna. */
  public void signal(double dbm) {
    detector.set(scheduler.now(), dbm);
    if (client != null && detector.hasEnergy()) {
      client.energyAppeared();
    }
  }

  /** A frame begins at the antenna. */
  public void frameBegins() {
    long now = scheduler.now();
    if (receptionStart != NEVER) {
      interfere();
    } else if (on && !sending && now >= calibratingUntil) {
      receptionStart = now;
      corruptedAt = NEVER;
      arriving = null;
    }
  }

  /** Gives the bytes of the frame that last began, at any time before it ends. */
  public void frameHolds(byte[] frame) {
    if (arriving == null) {
      arriving = new AirFrame(frame);
    }
  }

  /** Corrupts the frame that is arriving, if there is one. */
  public void interfere() {
    corruptedAt = Math.min(corruptedAt, scheduler.now());
  }

  /** The frame at the antenna ends. */
  public void frameEnds() {
    if (receptionStart == NEVER) {
      return;
    }
    boolean accepted = isAccepted();
    receptionStart = NEVER;
    if (client == null || arriving == null) {
      return;
    }
    AirFrame frame = arriving;
    if (corruptedAt != NEVER) {
      if (accepted) {
        client.receivedCorrupted();
      }
    } else if (accepted) {
      if (frame.isData() && !frame.isBroadcast()) {
        transmit(frame.acknowledgement(), ACK_TURNAROUND_MICROS);
      }
      client.received(frame);
    } else if (frame.isData()) {
      client.overheard(frame);
    }
  }

  /** Cuts off any transmission and switches off, for a mote that goes down. */
  public void shutDown() {
    client = null;
    wantedOn = false;
    finishTransmission();
  }

  /** Connects a MAC to the radio, which must be off. The on-time starts again from zero. */
  void attach(int ownAddress, Client mac) {
    meter = new RadioMeter();
    address = ownAddress;
    client = mac;
  }

  /** Switches on, or off as soon as nothing is being sent. */
  void power(boolean wanted) {
    wantedOn = wanted;
    if (on == wanted || sending) {
      return;
    }
    on = wanted;
    receptionStart = NEVER;
    calibratingUntil = scheduler.now() + RECEIVE_CALIBRATION_MICROS;
    meter.set(scheduler.now(), on, false);
    antenna.switched(on);
  }

  /** Switches on with no calibration delay: a real radio is already on for the channel check. */
  void stayOnAfterCheck() {
    power(true);
    calibratingUntil = scheduler.now();
  }

  /** Adds on-time that is hidden from the medium, because it is too short for any frame. */
  void addHiddenOnTime(long micros) {
    meter.addOnTime(micros);
  }

  boolean isChannelClear() {
    return !sending && detector.isClear(scheduler.now());
  }

  boolean hasEnergy() {
    return detector.hasEnergy();
  }

  /** Tells whether the radio has locked on to a frame, and has not rejected its address. */
  boolean isReceiving() {
    if (receptionStart == NEVER) {
      return false;
    }
    long now = scheduler.now();
    long locked = receptionStart + SYNCHRONIZED_AFTER_MICROS;
    return now >= locked
        && corruptedAt > locked
        && (now < receptionStart + ADDRESS_KNOWN_AFTER_MICROS || isAccepted());
  }

  private boolean isAccepted() {
    if (arriving == null || !arriving.passesFilterOf(address)) {
      return false;
    }
    long header = arriving.isAck() ? SYNCHRONIZED_AFTER_MICROS : ADDRESS_KNOWN_AFTER_MICROS;
    return corruptedAt > receptionStart + header;
  }

  /** Sends a frame from a radio that is on and not sending, and returns the time of its end. */
  long transmit(AirFrame frame) {
    return transmit(frame, TRANSMIT_CALIBRATION_MICROS);
  }

  private long transmit(AirFrame frame, long delay) {
    sending = true;
    receptionStart = NEVER;
    long start = scheduler.now() + delay;
    long end = start + (PREAMBLE_AND_LENGTH_BYTES + frame.bytes().length) * BYTE_MICROS;
    unlessShutDown(start, () -> beginTransmission(frame));
    unlessShutDown(end, this::finishTransmission);
    return end;
  }

  /** Skips the step after a shutdown, since the mote may have restarted and be sending again. */
  private void unlessShutDown(long time, Runnable step) {
    Client owner = client;
    scheduler.at(
        time,
        () -> {
          if (client == owner) {
            step.run();
          }
        });
  }

  private void beginTransmission(AirFrame frame) {
    onAir = true;
    meter.set(scheduler.now(), true, true);
    antenna.beginTransmission(frame.bytes());
  }

  private void finishTransmission() {
    sending = false;
    calibratingUntil = scheduler.now() + RECEIVE_CALIBRATION_MICROS;
    if (onAir) {
      onAir = false;
      meter.set(scheduler.now(), true, false);
      antenna.endTransmission();
    }
    power(wantedOn);
  }

  RadioTime time() {
    return meter.read(scheduler.now());
  }
}
