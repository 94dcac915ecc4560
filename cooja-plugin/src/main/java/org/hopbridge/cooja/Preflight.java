// SPDX-License-Identifier: BSD-3-Clause

package org.hopbridge.cooja;

import java.io.IOException;
import java.nio.file.Path;
import org.hopbridge.core.HopbridgeException;
import org.hopbridge.mac.Firmware;

/** Checks the libraries and a firmware image for the hopbridge command, without Cooja. */
final class Preflight {
  private Preflight() {}

  /** The only argument is the firmware's path, or an empty string. */
  public static void main(String[] arguments) {
    try {
      Extension.library();
      if (!arguments[0].isEmpty()) {
        Firmware.check(Path.of(arguments[0]));
      }
    } catch (HopbridgeException | IOException e) {
      System.out.println("refused: " + e.getMessage());
      System.exit(1);
    }
  }
}
