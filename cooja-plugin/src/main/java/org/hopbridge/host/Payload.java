// SPDX-License-Identifier: BSD-3-Clause

package org.hopbridge.host;

import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * A packet's bytes, or a fragment of them. They are really transmitted: the packet's number, its
 * hop count, and a pattern that would show fragments joined in the wrong way.
 *
 * @param isStart whether the bytes are the packet's first
 * @param packet the packet, or null for a fragment
 * @param trail this copy's route so far, or null for a fragment or a packet that is not watched
 */
record Payload(byte[] bytes, boolean isStart, Packet packet, Trail trail) {
  static final Payload NONE = new Payload(new byte[0], false);

  private static final int HOPS_AT = Integer.BYTES;

  /** Makes bytes that are not known to be a whole packet. */
  Payload(byte[] bytes, boolean isStart) {
    this(bytes, isStart, null, null);
  }

  static Payload of(Packet packet, int hops, Trail trail) {
    ByteBuffer buffer = ByteBuffer.allocate(packet.length());
    buffer.putInt(packet.number()).putChar((char) Math.min(hops, Character.MAX_VALUE));
    while (buffer.hasRemaining()) {
      buffer.put((byte) (packet.number() + buffer.position()));
    }
    return new Payload(buffer.array(), true, packet, trail);
  }

  int hops() {
    return ByteBuffer.wrap(bytes).getChar(HOPS_AT);
  }

  Payload slice(int offset, int length) {
    if (length == bytes.length) {
      return this;
    }
    return new Payload(Arrays.copyOfRange(bytes, offset, offset + length), offset == 0);
  }

  Payload followedBy(Payload next) {
    byte[] both = Arrays.copyOf(bytes, bytes.length + next.bytes.length);
    System.arraycopy(next.bytes, 0, both, bytes.length, next.bytes.length);
    return new Payload(both, isStart);
  }

  /** If these received bytes are a whole packet, returns it with one more hop, or else this. */
  Payload recognize(Ledger ledger, int from, int receiver) {
    Packet claimed = claimedPacket(ledger);
    if (claimed != null && Arrays.equals(bytes, of(claimed, hops(), null).bytes)) {
      return of(claimed, hops() + 1, claimed.trailOfHeard(from, hops(), receiver));
    }
    return this;
  }

  /** Returns the packet whose first bytes these claim to be, or null. */
  Packet claimedPacket(Ledger ledger) {
    boolean hasNumber = isStart && bytes.length >= Packet.MIN_BYTES;
    return hasNumber ? ledger.find(ByteBuffer.wrap(bytes).getInt()) : null;
  }

  /** Counts one more copy of the packet, if this is a whole one. */
  void hold() {
    if (packet != null) {
      packet.hold();
    }
  }

  /** Counts one copy less. The reason is empty unless the copy was dropped. */
  void release(long now, String reason) {
    if (packet != null) {
      packet.release(now, reason);
      if (!reason.isEmpty()) {
        packet.follow(trail);
      }
    }
  }
}
