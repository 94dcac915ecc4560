// SPDX-License-Identifier: BSD-3-Clause

package org.hopbridge.mac;

/** The limits that all three MACs share, so that a protocol meets the same bounds on each. */
final class Limits {
  /** 127 bytes, minus 802.15.4's header and checksum, and ContikiMAC's two bytes. */
  static final int MAX_FRAME = 114;

  /** The most frames that a mote holds at once: the number of a Sky mote's queue buffers. */
  static final int QUEUED_FRAMES = 16;

  private Limits() {}

  static int checkOwnAddress(int address) {
    if (address < 1 || address >= Mac.EVERYONE) {
      throw new IllegalArgumentException(
          "Mote ID " + address + " is not an 802.15.4 address: use an ID from 1 to 65534");
    }
    return address;
  }

  static void checkSend(int to, byte[] frame) {
    if (to < 1 || to > Mac.EVERYONE) {
      throw new IllegalArgumentException("Cannot send to " + to + ": addresses are 1 to 65535");
    }
    if (frame.length < 1 || frame.length > MAX_FRAME) {
      throw new IllegalArgumentException(
          "Cannot send " + frame.length + " bytes: a frame holds 1 to " + MAX_FRAME);
    }
  }
}
