// SPDX-License-Identifier: BSD-3-Clause

package org.hopbridge.mac;

import java.io.ByteArrayOutputStream;
import java.util.function.Consumer;

/** SLIP framing (RFC 1055) of messages. An instance decodes the bytes of one serial link. */
final class Slip {
  private static final byte END = (byte) 0xc0;
  private static final byte ESCAPE = (byte) 0xdb;
  private static final byte ESCAPED_END = (byte) 0xdc;
  private static final byte ESCAPED_ESCAPE = (byte) 0xdd;

  /** Anything longer is text that the mote printed, and is dropped. */
  private static final int LONGEST_MESSAGE = 128;

  private final Consumer<byte[]> reader;
  private final ByteArrayOutputStream message = new ByteArrayOutputStream();
  private boolean escaped;

  Slip(Consumer<byte[]> reader) {
    this.reader = reader;
  }

  static byte[] encode(byte[] message) {
    ByteArrayOutputStream line = new ByteArrayOutputStream();
    for (byte b : message) {
      if (b == END || b == ESCAPE) {
        line.write(ESCAPE);
        line.write(b == END ? ESCAPED_END : ESCAPED_ESCAPE);
      } else {
        line.write(b);
      }
    }
    line.write(END);
    return line.toByteArray();
  }

  void read(byte b) {
    if (b == END) {
      byte[] whole = message.toByteArray();
      message.reset();
      if (whole.length > 0 && whole.length <= LONGEST_MESSAGE) {
        reader.accept(whole);
      }
    } else if (b != ESCAPE && message.size() <= LONGEST_MESSAGE) {
      byte unescaped = b == ESCAPED_END ? END : ESCAPE;
      message.write(escaped ? unescaped : b);
    }
    escaped = b == ESCAPE;
  }
}
