// SPDX-License-Identifier: BSD-3-Clause

package org.hopbridge.mac;

/** A frame that a modelled MAC has been given to send. */
record OutgoingFrame(int to, byte[] payload, long token, int sequence) {
  boolean isBroadcast() {
    return to == Mac.EVERYONE;
  }

  Mac.Result success() {
    return isBroadcast() ? Mac.Result.SENT : Mac.Result.ACKNOWLEDGED;
  }
}
