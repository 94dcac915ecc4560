// SPDX-License-Identifier: BSD-3-Clause

package org.hopbridge.mac;

import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FirmwareTest {
  private static final int MSP430 = 105;
  private static final int X86_64 = 62;

  @TempDir Path folder;

  /** Makes an ELF header and some text, with a table of two sections at the end. */
  private static byte[] elf(int machine, String text) {
    return ByteBuffer.allocate(280)
        .order(ByteOrder.LITTLE_ENDIAN)
        .put(new byte[] {0x7f, 'E', 'L', 'F'})
        .putShort(18, (short) machine)
        .putInt(32, 200)
        .putShort(46, (short) 40)
        .putShort(48, (short) 2)
        .put(100, text.getBytes(StandardCharsets.US_ASCII))
        .array();
  }

  private Path file(byte[] bytes) throws IOException {
    return Files.write(folder.resolve("modem.sky"), bytes);
  }

  private static void assertRefused(Path image, String cause) {
    assertEquals(
        "The firmware " + image + " " + cause + ": " + Firmware.REMEDY,
        assertThrows(IOException.class, () -> Firmware.check(image)).getMessage());
  }

  @Test
  void acceptsTheModem() throws IOException {
    Path image = file(elf(MSP430, "hopbridge-modem/1"));
    assertDoesNotThrow(() -> Firmware.check(image));
  }

  @Test
  void namesWhatIsWrongWithAnythingElse() throws IOException {
    assertRefused(folder.resolve("absent.sky"), "is not a file that can be read");
    assertRefused(folder, "is not a file that can be read");
    assertRefused(file(new byte[0]), "is not an ELF file");
    assertRefused(file(elf(X86_64, "hopbridge-modem/1")), "is not for the MSP430 processor");
    assertRefused(file(elf(MSP430, "Hello, world")), "is not hopbridge's modem");
    assertRefused(
        file(elf(MSP430, "hopbridge-modem/12")), "is the modem of another version of hopbridge");
    assertRefused(file(Arrays.copyOf(elf(MSP430, "hopbridge-modem/1"), 279)), "is truncated");
  }
}
