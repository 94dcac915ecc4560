// SPDX-License-Identifier: BSD-3-Clause

package org.hopbridge.core;

/**
 * One input to a node: an hb_event without the time, and the node's position and energy.
 *
 * @param peer a frame's neighbour, or a packet's destination
 * @param detail how a received frame was addressed, or the result of a transmission
 * @param payload a handle, or 0 for none
 * @param destination the position of a packet's destination
 */
public record Event(
    int kind,
    int peer,
    int detail,
    byte[] header,
    long payload,
    int payloadLength,
    double[] destination) {
  public static final int UNICAST = 0;
  public static final int BROADCAST = 1;
  public static final int OVERHEARD = 2;

  public static final int ACKNOWLEDGED = 0;
  public static final int UNACKNOWLEDGED = 1;
  public static final int CONGESTED = 2;

  private static final byte[] NO_HEADER = {};
  private static final double[] NO_POSITION = {};

  /** Returns HB_START. */
  public static Event start() {
    return start(0);
  }

  /** Returns HB_START, with the sink's address. */
  public static Event start(int sink) {
    return new Event(1, sink, 0, NO_HEADER, 0, 0, NO_POSITION);
  }

  /** Returns HB_SET_INTEREST. */
  public static Event setInterest(byte[] interest) {
    return new Event(7, 0, 0, interest, 0, 0, NO_POSITION);
  }

  /** Returns HB_STOP. */
  public static Event stop() {
    return new Event(2, 0, 0, NO_HEADER, 0, 0, NO_POSITION);
  }

  /** Returns HB_ORIGINATE, for a packet to a node. */
  public static Event originate(int to, double[] position, long payload, int length) {
    return new Event(3, to, 0, NO_HEADER, payload, length, position);
  }

  /** Returns HB_HEARD. */
  public static Event heard(int from, int cast, byte[] header, long payload, int length) {
    return new Event(4, from, cast, header, payload, length, NO_POSITION);
  }

  /** Returns HB_TRANSMITTED. */
  public static Event transmitted(int to, int result, byte[] header, long payload, int length) {
    return new Event(5, to, result, header, payload, length, NO_POSITION);
  }

  /** Returns HB_WAKE. */
  public static Event wake() {
    return new Event(6, 0, 0, NO_HEADER, 0, 0, NO_POSITION);
  }
}
