// SPDX-License-Identifier: BSD-3-Clause

package org.hopbridge.mac;

import java.util.Random;

/** The base of the MACs that drive a {@link Transceiver}: queue limit, duplicates and reports. */
abstract class ModelledMac implements Mac {
  final int address;
  final EventQueue events;
  final Transceiver radio;
  final Random random;

  private final DuplicateFilter duplicates = new DuplicateFilter();
  private Listener listener;
  private int sequence;
  private int held;

  ModelledMac(int address, Scheduler scheduler, Transceiver radio, long seed) {
    this.address = Limits.checkOwnAddress(address);
    this.events = new EventQueue(scheduler);
    this.radio = radio;
    this.random = new Random(seed);
    this.sequence = random.nextInt();
  }

  /** Attaches to the radio, and begins to listen. */
  abstract void switchOn();

  /** Takes a frame, for which {@link #end} must be called once. */
  abstract void accept(OutgoingFrame frame);

  @Override
  public final void start(Listener newListener) {
    listener = newListener;
    switchOn();
  }

  @Override
  public void stop() {
    events.close();
    radio.shutDown();
  }

  @Override
  public final void send(int to, byte[] frame, long token) {
    Limits.checkSend(to, frame);
    if (held == Limits.QUEUED_FRAMES) {
      events.after(0, () -> listener.transmitted(token, Result.CONGESTED));
      return;
    }
    held++;
    var outgoing = new OutgoingFrame(to, frame, token, sequence);
    sequence++;
    accept(outgoing);
  }

  @Override
  public final int maxFrame() {
    return Limits.MAX_FRAME;
  }

  final void end(OutgoingFrame frame, Result result) {
    held--;
    events.after(0, () -> listener.transmitted(frame.token(), result));
  }

  /** Gives a data frame to the listener after a delay, unless the frame is a duplicate. */
  final void deliver(AirFrame frame, long delay) {
    boolean isNew = duplicates.admit(frame);
    if (isNew) {
      Cast directed = frame.to() == address ? Cast.UNICAST : Cast.OVERHEARD;
      Cast cast = frame.isBroadcast() ? Cast.BROADCAST : directed;
      events.after(delay, () -> listener.heard(frame.from(), cast, frame.payload()));
    }
  }
}
