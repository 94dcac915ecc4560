// SPDX-License-Identifier: BSD-3-Clause

package org.hopbridge.mac;

/**
 * How long Contiki 3.0's ContikiMAC takes on a Sky mote, in microseconds. Drivers and the
 * processor stretch the nominal values, so most of these were read from traces of emulated motes.
 */
final class SkyTiming {
  /** Eight channel checks a second. */
  static final long CYCLE = 125_000;

  /** The radio's on-time for one clear channel assessment (CCA) of a channel check. */
  static final long CHECK_CCA_ON = 422;

  /** From a check's first CCA to its second. */
  static final long CHECK_CCA_SPACING = 1159;

  /** The interval at which the channel is polled after a channel check has found energy. */
  static final long LISTEN_POLL = 610;

  /** From the CCA that found energy to the second poll. The first poll is immediate. */
  static final long FIRST_LISTEN_POLL = 315;

  /** The longest that a check keeps the radio on. */
  static final long LISTEN_LIMIT = 12_480;

  /** The radio's on-time for one CCA before a transmission. */
  static final long SEND_CCA_ON = 420;

  /** From one CCA before a transmission to the next. */
  static final long SEND_CCA_SPACING = 1007;

  /** From switching on until the command to transmit the first copy. */
  static final long RADIO_READY = 342;

  /** The longest strobe: a cycle and two checks. */
  static final long STROBE = 127_440;

  /** The longest strobe for a receiver that is awake, or whose phase is known. */
  static final long SHORT_STROBE = 16_660;

  /** How long before a receiver's phase the sender begins its CCAs. */
  static final long PHASE_GUARD = 15_870;

  /** From the end of a unicast copy until the sender checks for an ACK. */
  static final long ACK_CHECK = 450;

  /** From the check for an ACK until the sender has read the frame that it detected. */
  static final long ACK_READ = 900;

  /** The silence between copies of a unicast. */
  static final long UNICAST_GAP = 804;

  /** The silence between copies of a broadcast. */
  static final long BROADCAST_GAP = 1142;

  /** The part of {@link #BROADCAST_GAP} in which the radio is off. */
  static final long BROADCAST_GAP_OFF = 516;

  /** How long the driver waits for a copy that a busy channel kept from starting. */
  static final long REFUSED_COPY = 2050;

  /** The time for one byte on the serial link from the host to the mote. */
  private static final long SERIAL_BYTE_IN = 69;

  private SkyTiming() {}

  /** Returns how long the host takes to pass a payload to the mote. */
  static long toMote(int payloadBytes) {
    return SERIAL_BYTE_IN * (payloadBytes + 5);
  }

  /** Returns how long the mote takes to queue a payload. Further serial input slows it down. */
  static long admit(int payloadBytes, boolean interrupted) {
    return interrupted ? 2550 + 14L * payloadBytes : 1850 + 8L * payloadBytes;
  }

  /** Returns how long the mote takes to copy a frame out of its queue. */
  static long fetch(int frameBytes) {
    return 356 + 14L * frameBytes / 5;
  }

  /** Returns how long the mote takes to load a frame into the radio. */
  static long load(int frameBytes) {
    return 236 + 37L * frameBytes / 5;
  }

  /** Returns how long the radio stays on after a frame, while the mote reads it. */
  static long unload(int frameBytes) {
    return 420 + 17L * frameBytes;
  }

  /** Returns how long the mote takes to pass a received payload to the host. */
  static long toHost(int payloadBytes) {
    return 650 + 15L * payloadBytes;
  }
}
