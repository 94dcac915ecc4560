// SPDX-License-Identifier: BSD-3-Clause

package org.hopbridge.core;

import static java.nio.charset.StandardCharsets.UTF_8;

/** A failure whose message names the cause and the fix. It has no stack trace to hide that. */
public final class HopbridgeException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** Takes a message of one line, for the user. */
  public HopbridgeException(String message) {
    super(message, null, false, false);
  }

  /** Called by binding.c, with a message in UTF-8. */
  HopbridgeException(byte[] message) {
    this(new String(message, UTF_8));
  }
}
