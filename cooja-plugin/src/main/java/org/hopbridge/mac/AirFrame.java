// SPDX-License-Identifier: BSD-3-Clause

package org.hopbridge.mac;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * An IEEE 802.15.4 frame with short addresses, as the modelled MACs put it on the air. A data
 * frame's payload starts with a zero and a length, as ContikiMAC's does, so that it can be padded.
 */
final class AirFrame {
  private static final int TYPE_MASK = 0x07;
  private static final int TYPE_DATA = 0x01;
  private static final int TYPE_ACK = 0x02;
  private static final int FRAME_PENDING = 0x10;
  private static final int ACK_REQUEST = 0x20;
  private static final int ONE_PAN_SHORT_ADDRESSES = 0x8840;

  /** This differs from Contiki's PAN, because Contiki writes addresses in the other byte order. */
  private static final int PAN = 0x4842;

  private static final int SEQUENCE_AT = 2;
  private static final int PAN_AT = 3;
  private static final int TO_AT = 5;
  private static final int FROM_AT = 7;
  private static final int LENGTH_AT = 10;
  private static final int PAYLOAD_AT = 11;
  private static final int CHECKSUM_BYTES = 2;
  private static final int ACK_BYTES = 5;
  private static final int CRC_POLYNOMIAL_REVERSED = 0x8408;

  private final byte[] bytes;

  /** Wraps any received bytes. Call {@link #isData} before reading the fields. */
  AirFrame(byte[] bytes) {
    this.bytes = bytes;
  }

  /** Makes a data frame, padded so that it has {@code shortest} bytes before its checksum. */
  static AirFrame data(int from, OutgoingFrame frame, boolean framePending, int shortest) {
    int control = TYPE_DATA | ONE_PAN_SHORT_ADDRESSES;
    control |= framePending ? FRAME_PENDING : 0;
    control |= frame.isBroadcast() ? 0 : ACK_REQUEST;
    byte[] payload = frame.payload();
    return withChecksum(
        begin(Math.max(shortest, PAYLOAD_AT + payload.length) + CHECKSUM_BYTES, control)
            .put((byte) frame.sequence())
            .putShort((short) PAN)
            .putShort((short) frame.to())
            .putShort((short) from)
            .put((byte) 0)
            .put((byte) payload.length)
            .put(payload));
  }

  AirFrame acknowledgement() {
    return withChecksum(begin(ACK_BYTES, TYPE_ACK).put(bytes[SEQUENCE_AT]));
  }

  private static ByteBuffer begin(int length, int control) {
    return ByteBuffer.allocate(length).order(ByteOrder.LITTLE_ENDIAN).putShort((short) control);
  }

  /** Adds the checksum. Only packet captures need it: the medium decides what is corrupted. */
  private static AirFrame withChecksum(ByteBuffer frame) {
    int end = frame.capacity() - CHECKSUM_BYTES;
    int crc = 0;
    for (int i = 0; i < end; i++) {
      crc ^= frame.get(i) & 0xff;
      for (int bit = 0; bit < Byte.SIZE; bit++) {
        crc = (crc >>> 1) ^ ((crc & 1) * CRC_POLYNOMIAL_REVERSED);
      }
    }
    return new AirFrame(frame.putShort(end, (short) crc).array());
  }

  byte[] bytes() {
    return bytes;
  }

  boolean isData() {
    int room = bytes.length - PAYLOAD_AT - CHECKSUM_BYTES;
    return room > 0
        && (bytes[0] & TYPE_MASK) == TYPE_DATA
        && word(PAN_AT) == PAN
        && (bytes[LENGTH_AT] & 0xff) <= room;
  }

  boolean isAck() {
    return bytes.length == ACK_BYTES && (bytes[0] & TYPE_MASK) == TYPE_ACK;
  }

  boolean acknowledges(AirFrame sent) {
    return isAck() && sequence() == sent.sequence();
  }

  /** Returns whether a radio's address filter accepts this frame. An ACK has no address. */
  boolean passesFilterOf(int address) {
    return isAck() || (isData() && (to() == address || isBroadcast()));
  }

  boolean isBroadcast() {
    return to() == Mac.EVERYONE;
  }

  boolean framePending() {
    return (bytes[0] & FRAME_PENDING) != 0;
  }

  int sequence() {
    return bytes[SEQUENCE_AT] & 0xff;
  }

  int to() {
    return word(TO_AT);
  }

  int from() {
    return word(FROM_AT);
  }

  byte[] payload() {
    return Arrays.copyOfRange(bytes, PAYLOAD_AT, PAYLOAD_AT + (bytes[LENGTH_AT] & 0xff));
  }

  private int word(int at) {
    return (bytes[at] & 0xff) | (bytes[at + 1] & 0xff) << Byte.SIZE;
  }
}
