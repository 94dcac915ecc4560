// SPDX-License-Identifier: BSD-3-Clause

package org.hopbridge.mac;

/** One mote's link layer. All calls, in both directions, are on the simulation's thread. */
public interface Mac {
  /** The broadcast address. A mote's own address is from 1 to {@code EVERYONE - 1}. */
  int EVERYONE = 0xffff;

  /** How a received frame was addressed. */
  enum Cast {
    UNICAST,
    BROADCAST,
    /** The frame is for another mote. Only a MAC whose radio is always on reports such frames. */
    OVERHEARD
  }

  /** How a frame's transmission ended. */
  enum Result {
    ACKNOWLEDGED,
    /** Every attempt at a unicast went unanswered. */
    UNACKNOWLEDGED,
    /** The queue was full, or the channel was never free. */
    CONGESTED,
    /** A broadcast went out. */
    SENT
  }

  /** Receives a MAC's reports. A MAC never calls it from inside one of the MAC's own methods. */
  interface Listener {
    /** A frame arrived, exactly as long as its sender made it. The listener may keep the array. */
    void heard(int from, Cast cast, byte[] frame);

    /** Reports the result of a send. Frames for different motes may end out of order. */
    void transmitted(long token, Result result);

    /** The MAC has stopped permanently. The message names the cause and the fix. */
    void failed(String message);
  }

  /** Switches the MAC on, once. Frames may be sent at once, even if the mote is still booting. */
  void start(Listener listener);

  /** Switches the MAC off permanently. It reports nothing more, not even for queued frames. */
  void stop();

  /**
   * Queues a frame, which the caller must not change afterwards.
   *
   * @param to a neighbour's address, or {@link #EVERYONE}
   * @param frame from 1 to {@link #maxFrame} bytes
   * @param token any number, which comes back with the result
   */
  void send(int to, byte[] frame, long token);

  /** Returns the most bytes that {@link #send} takes. */
  int maxFrame();

  /** Returns about how long a broadcast takes on an idle channel, in microseconds. */
  long broadcastMicros();

  /** Returns the radio's on-time from {@link #start} until now, or until {@link #stop}. */
  RadioTime radioTime();
}
