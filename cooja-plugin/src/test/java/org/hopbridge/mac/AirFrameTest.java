// SPDX-License-Identifier: BSD-3-Clause

package org.hopbridge.mac;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.util.Arrays;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;

class AirFrameTest {
  private final AirFrame frame =
      AirFrame.data(0x0102, new OutgoingFrame(0x0304, new byte[] {42}, 0, 0x56), true, 0);

  @Test
  void headerFollowsTheStandard() {
    assertEquals("71885642480403020100012a", HexFormat.of().formatHex(frame.bytes(), 0, 12));
  }

  @Test
  void checksumFollowsTheStandard() {
    assertEquals("0200560b82", HexFormat.of().formatHex(frame.acknowledgement().bytes()));
  }

  @Test
  void truncatedFrameIsRejected() {
    for (int length = 0; length < frame.bytes().length; length++) {
      assertFalse(new AirFrame(Arrays.copyOf(frame.bytes(), length)).passesFilterOf(0x0304));
    }
  }
}
