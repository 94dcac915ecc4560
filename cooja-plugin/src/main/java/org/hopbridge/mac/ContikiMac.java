// SPDX-License-Identifier: BSD-3-Clause

package org.hopbridge.mac;

/**
 * A model of a Sky mote that runs the modem firmware: Contiki 3.0's CSMA over ContikiMAC, behind a
 * serial line. Every copy and every ACK is a transmission on the medium.
 */
public final class ContikiMac extends ModelledMac {
  private final long seed;
  private DutyCycler cycler;
  private DutyCycledSender sender;
  private SerialLink link;

  /** Makes a MAC whose wake-up phase and back-offs are determined by the seed. */
  public ContikiMac(int address, Scheduler scheduler, Transceiver radio, long seed) {
    super(address, scheduler, radio, seed);
    this.seed = seed;
  }

  @Override
  void switchOn() {
    MoteClock clock = new MoteClock(events.now(), seed);
    cycler = new DutyCycler(events, radio, clock);
    sender = new DutyCycledSender(address, events, radio, clock, cycler, random, this::end);
    link = new SerialLink(events, sender::add);
    radio.attach(address, new Reception());
    cycler.sleep();
  }

  @Override
  public void stop() {
    if (cycler != null) {
      cycler.suspend();
    }
    super.stop();
  }

  @Override
  void accept(OutgoingFrame frame) {
    link.toMote(frame);
  }

  @Override
  public long broadcastMicros() {
    return SkyTiming.CYCLE;
  }

  @Override
  public RadioTime radioTime() {
    if (cycler != null) {
      cycler.countChecks();
    }
    return radio.time();
  }

  private final class Reception implements Transceiver.Client {
    @Override
    public void energyAppeared() {
      cycler.energyAppeared();
    }

    @Override
    public void received(AirFrame frame) {
      sender.received(frame);
      long unload = SkyTiming.unload(frame.bytes().length);
      if (!frame.isData()) {
        discard(unload);
        return;
      }
      if (!sender.isStrobing()) {
        cycler.afterFrame(frame.framePending(), unload);
      }
      if (!sender.awaitsAck()) {
        deliver(frame, link.toHost(frame));
      }
    }

    @Override
    public void receivedCorrupted() {
      discard(SkyTiming.unload(0));
    }

    @Override
    public void overheard(AirFrame frame) {
      // A Sky mote's radio drops frames for other motes in hardware.
    }

    private void discard(long unload) {
      if (!sender.isStrobing() && !cycler.isInBurst()) {
        cycler.afterFrame(false, unload);
      }
    }
  }
}
