// SPDX-License-Identifier: BSD-3-Clause

package org.hopbridge.mac;

import java.util.function.Consumer;

/** One attempt to send a frame: CCAs, then repeated copies until an ACK or a timeout. */
final class Strobe {
  /** How an attempt ended. */
  enum Outcome {
    DONE,
    NO_ACK,
    /** Another mote was using the channel. CSMA does not count this as an attempt. */
    COLLISION
  }

  private static final int CCAS_BEFORE_SENDING = 6;

  private final EventQueue events;
  private final Transceiver radio;
  private final AirFrame frame;
  private final long longest;
  private final Consumer<Outcome> finished;
  private long deadline;
  private long lastCopyAt;
  private boolean acknowledged;

  Strobe(
      EventQueue events,
      Transceiver radio,
      AirFrame frame,
      long longest,
      Consumer<Outcome> finished) {
    this.events = events;
    this.radio = radio;
    this.frame = frame;
    this.longest = longest;
    this.finished = finished;
  }

  /** Begins with CCAs, for a receiver that has to be woken. */
  void beginIfClear() {
    events.after(SkyTiming.SEND_CCA_ON, () -> assess(CCAS_BEFORE_SENDING));
  }

  /** Begins at once, within a burst. */
  void begin() {
    deadline = events.now() + longest;
    radio.power(true);
    events.after(SkyTiming.RADIO_READY, this::sendCopy);
  }

  void received(AirFrame answer) {
    acknowledged |= answer.acknowledges(frame);
  }

  /**
   * Returns when the radio was told to send the last copy. After an ACK, this time gives the
   * receiver's wake-up phase.
   */
  long lastCopyAt() {
    return lastCopyAt;
  }

  private void assess(int remaining) {
    radio.addHiddenOnTime(SkyTiming.SEND_CCA_ON);
    if (!radio.isChannelClear()) {
      finished.accept(Outcome.COLLISION);
    } else if (remaining > 1) {
      events.after(SkyTiming.SEND_CCA_SPACING, () -> assess(remaining - 1));
    } else {
      events.after(SkyTiming.SEND_CCA_SPACING - SkyTiming.SEND_CCA_ON, this::begin);
    }
  }

  private void sendCopy() {
    lastCopyAt = events.now();
    boolean clear = radio.isChannelClear();
    long end = lastCopyAt + SkyTiming.REFUSED_COPY;
    if (clear) {
      end = radio.transmit(frame);
    }
    if (!frame.isBroadcast()) {
      events.at(end + SkyTiming.ACK_CHECK, this::checkForAck);
    } else if (clear) {
      events.at(end, this::pauseBroadcast);
    } else {
      events.at(end + SkyTiming.ACK_CHECK, this::retryBroadcast);
    }
  }

  private void retryBroadcast() {
    if (events.now() >= deadline) {
      finished.accept(Outcome.DONE);
    } else {
      sendCopy();
    }
  }

  /**
   * A Sky mote switches its radio off for part of each gap. Telling the medium would double the
   * cost of simulating a broadcast, and no frame fits into the gap. So the model only subtracts
   * that time from the radio's on-time.
   */
  private void pauseBroadcast() {
    if (events.now() + SkyTiming.BROADCAST_GAP_OFF >= deadline) {
      radio.power(false);
      events.after(SkyTiming.BROADCAST_GAP_OFF, () -> finished.accept(Outcome.DONE));
      return;
    }
    events.after(
        SkyTiming.BROADCAST_GAP - Transceiver.TRANSMIT_CALIBRATION_MICROS,
        () -> {
          radio.addHiddenOnTime(-SkyTiming.BROADCAST_GAP_OFF);
          sendCopy();
        });
  }

  private void checkForAck() {
    if (radio.isReceiving() || !radio.isChannelClear()) {
      events.after(
          SkyTiming.ACK_READ,
          () -> finished.accept(acknowledged ? Outcome.DONE : Outcome.COLLISION));
    } else if (events.now() >= deadline) {
      finished.accept(Outcome.NO_ACK);
    } else {
      events.after(
          SkyTiming.UNICAST_GAP - SkyTiming.ACK_CHECK - Transceiver.TRANSMIT_CALIBRATION_MICROS,
          this::sendCopy);
    }
  }
}
