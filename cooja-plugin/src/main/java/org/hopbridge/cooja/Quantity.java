// SPDX-License-Identifier: BSD-3-Clause

package org.hopbridge.cooja;

import java.math.BigDecimal;
import org.hopbridge.core.HopbridgeException;

/** Parses numbers in .csc files and dialogs. It converts times from seconds to microseconds. */
public final class Quantity {
  public static final long SECOND = 1_000_000;

  private static final long MAX_SECONDS = 1_000_000_000;
  private static final long MAX_METRES = 1_000_000_000_000L;

  private Quantity() {}

  public static long time(String name, String text) {
    return Math.round(number(name, text, 0, MAX_SECONDS, "seconds") * SECOND);
  }

  public static double metres(String name, String text) {
    return number(name, text, -MAX_METRES, MAX_METRES, "a number");
  }

  public static int integer(String name, String text, int low, int high) {
    double value = number(name, text, low, high, "a whole number");
    if (value != Math.rint(value)) {
      throw refusal(name, text, low, high, "a whole number");
    }
    return (int) value;
  }

  public static String seconds(long time) {
    return BigDecimal.valueOf(time, 6).stripTrailingZeros().toPlainString();
  }

  public static double number(String name, String text, long low, long high, String what) {
    double value;
    try {
      value = new BigDecimal(text == null ? "" : text.strip()).doubleValue();
    } catch (NumberFormatException e) {
      throw refusal(name, text, low, high, what);
    }
    if (value < low || value > high) {
      throw refusal(name, text, low, high, what);
    }
    return value;
  }

  private static HopbridgeException refusal(
      String name, String text, long low, long high, String what) {
    String found = text == null ? " is missing" : " is \"" + text.strip() + "\"";
    return new HopbridgeException(name + found + ": give " + what + " from " + low + " to " + high);
  }
}
