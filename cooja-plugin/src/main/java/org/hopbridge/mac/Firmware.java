// SPDX-License-Identifier: BSD-3-Clause

package org.hopbridge.mac;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;

/** Recognises an image of the modem firmware. */
public final class Firmware {
  private static final String NAME = "hopbridge-modem/";

  /** A string that is in the image, and that the mote sends when it has booted. */
  static final String SIGNATURE = NAME + "1";

  static final String REMEDY =
      "give an image of this version's cooja-plugin/firmware, built with Contiki 3.0 for the Sky"
          + " mote";

  private static final String ELF_MAGIC = "\177ELF";
  private static final int MACHINE_AT = 18;
  private static final String MACHINE_MSP430 = "\151\0";

  /** This is far more than a Sky mote's 48 KB of code and its debugging information. */
  private static final int LARGEST_IMAGE = 16 << 20;

  private Firmware() {}

  /**
   * Checks an image before an emulator loads it.
   *
   * @throws IOException with a message for the user, if the file is not the modem
   */
  public static void check(Path image) throws IOException {
    if (!Files.isRegularFile(image) || !Files.isReadable(image)) {
      throw refusal(image, "is not a file that can be read");
    }
    String bytes;
    try (InputStream in = Files.newInputStream(image)) {
      bytes = new String(in.readNBytes(LARGEST_IMAGE), StandardCharsets.ISO_8859_1);
    }
    if (!bytes.startsWith(ELF_MAGIC)) {
      throw refusal(image, "is not an ELF file");
    }
    if (!bytes.startsWith(MACHINE_MSP430, MACHINE_AT)) {
      throw refusal(image, "is not for the MSP430 processor");
    }
    if (!bytes.contains(NAME)) {
      throw refusal(image, "is not hopbridge's modem");
    }
    if (!bytes.contains(SIGNATURE + '\0')) {
      throw refusal(image, "is the modem of another version of hopbridge");
    }
    if (isCutShort(bytes)) {
      throw refusal(image, "is truncated");
    }
  }

  /** Linkers put the section table last, and the emulator cannot load a file without it. */
  private static boolean isCutShort(String elf) {
    final int headerBytes = 52;
    final int tableOffsetAt = 32;
    final int entrySizeAt = 46;
    final int entriesAt = 48;
    if (elf.length() < headerBytes) {
      return true;
    }
    long offset = word(elf, tableOffsetAt) | word(elf, tableOffsetAt + 2) << Short.SIZE;
    return offset + word(elf, entrySizeAt) * word(elf, entriesAt) > elf.length();
  }

  private static long word(String bytes, int at) {
    return bytes.charAt(at) | bytes.charAt(at + 1) << Byte.SIZE;
  }

  private static IOException refusal(Path image, String cause) {
    return new IOException("The firmware " + image + " " + cause + ": " + REMEDY);
  }
}
