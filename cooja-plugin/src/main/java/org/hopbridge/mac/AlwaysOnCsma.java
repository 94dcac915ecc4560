// SPDX-License-Identifier: BSD-3-Clause

package org.hopbridge.mac;

import java.util.ArrayDeque;
import java.util.Deque;

/**
 * IEEE 802.15.4's unslotted CSMA-CA, on a radio that never sleeps. The standard's first back-off
 * window is shorter than a frame, so hidden terminals would collide on every retry. Here the window
 * also grows with each retry, and the limits are the greatest that the standard allows.
 */
public final class AlwaysOnCsma extends ModelledMac {
  private static final int MIN_BACKOFF_EXPONENT = 3;
  private static final int MAX_BACKOFF_EXPONENT = 8;
  private static final int MAX_BACKOFFS = 5;
  private static final int MAX_RETRIES = 7;
  private static final long BACKOFF_UNIT_MICROS = 320;
  private static final long CCA_MICROS = 128;
  private static final long ACK_WAIT_MICROS = 864;
  private static final long FRAME_SPACING_MICROS = 640;

  /** The sum of a mean first back-off, a CCA, and the longest frame. */
  private static final long BROADCAST_MICROS = 5700;

  private final Deque<OutgoingFrame> queue = new ArrayDeque<>();

  /** The frame being sent, or null when idle. It stays set during the spacing after a frame. */
  private AirFrame current;

  private int retries;
  private boolean acknowledged;

  /** Makes a MAC whose back-offs are determined by the seed. */
  public AlwaysOnCsma(int address, Scheduler scheduler, Transceiver radio, long seed) {
    super(address, scheduler, radio, seed);
  }

  @Override
  void switchOn() {
    radio.attach(address, new Reception());
    radio.power(true);
  }

  @Override
  void accept(OutgoingFrame frame) {
    queue.add(frame);
    if (current == null) {
      serveNext();
    }
  }

  @Override
  public long broadcastMicros() {
    return BROADCAST_MICROS;
  }

  @Override
  public RadioTime radioTime() {
    return radio.time();
  }

  private void serveNext() {
    current = queue.isEmpty() ? null : AirFrame.data(address, queue.element(), false, 0);
    retries = 0;
    if (current != null) {
      backOff(0);
    }
  }

  private void backOff(int earlier) {
    int window = 1 << Math.min(MIN_BACKOFF_EXPONENT + retries + earlier, MAX_BACKOFF_EXPONENT);
    long delay = random.nextInt(window) * BACKOFF_UNIT_MICROS + CCA_MICROS;
    events.after(delay, () -> assess(earlier));
  }

  private void assess(int earlierBackoffs) {
    if (radio.isChannelClear() && !radio.isReceiving()) {
      transmit();
    } else if (earlierBackoffs < MAX_BACKOFFS) {
      backOff(earlierBackoffs + 1);
    } else {
      finish(Result.CONGESTED);
    }
  }

  private void transmit() {
    acknowledged = false;
    long end = radio.transmit(current);
    if (current.isBroadcast()) {
      events.at(end, () -> finish(Result.SENT));
    } else {
      events.at(end + ACK_WAIT_MICROS, this::checkForAck);
    }
  }

  private void checkForAck() {
    if (acknowledged) {
      finish(Result.ACKNOWLEDGED);
    } else if (retries < MAX_RETRIES) {
      retries++;
      backOff(0);
    } else {
      finish(Result.UNACKNOWLEDGED);
    }
  }

  private void finish(Result result) {
    end(queue.remove(), result);
    events.after(FRAME_SPACING_MICROS, this::serveNext);
  }

  private final class Reception implements Transceiver.Client {
    @Override
    public void energyAppeared() {
      // The radio is on already.
    }

    @Override
    public void received(AirFrame frame) {
      if (frame.isData()) {
        deliver(frame, 0);
      } else if (current != null) {
        acknowledged |= frame.acknowledges(current);
      }
    }

    @Override
    public void receivedCorrupted() {
      // The sender gets no ACK, and tries again.
    }

    @Override
    public void overheard(AirFrame frame) {
      deliver(frame, 0);
    }
  }
}
