// SPDX-License-Identifier: BSD-3-Clause

package org.hopbridge.core;

/**
 * One output of a node: an hb_action.
 *
 * @param bytes the header to send, the reason for a drop, or the interest
 */
public record Action(
    int kind,
    int to,
    long payload,
    long at,
    byte[] bytes,
    int payloadOffset,
    int payloadLength,
    long onto) {
  public static final int SEND = 1;
  public static final int SEND_COPY = 2;
  public static final int DELIVER = 3;
  public static final int DROP = 4;
  public static final int DISCARD = 5;
  public static final int WAKE_AT = 6;
  public static final int JOIN = 7;
  public static final int REPORT_INTEREST = 8;

  /** The broadcast address. */
  public static final int EVERYONE = 0xffffffff;

  /** The time that cancels a wake-up. */
  public static final long NEVER = Long.MAX_VALUE;
}
