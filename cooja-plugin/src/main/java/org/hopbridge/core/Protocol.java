// SPDX-License-Identifier: BSD-3-Clause

package org.hopbridge.core;

import java.util.ArrayList;
import java.util.List;

/** The library's description of one protocol. */
public record Protocol(String name, String summary, List<Option> options) {
  /** The description of one option. */
  public record Option(String name, String byDefault, String values, String help) {}

  /** Reads the text of hb_protocols(), to which later libraries may add fields and lines. */
  static List<Protocol> parse(String text) {
    List<Protocol> protocols = new ArrayList<>();
    for (String line : text.split("\n")) {
      String[] fields = line.split("\t", -1);
      if (fields[0].equals("protocol")) {
        protocols.add(new Protocol(fields[1], fields[2], new ArrayList<>()));
      } else if (fields[0].equals("option")) {
        Option option = new Option(fields[1], fields[3], fields[4], fields[5]);
        protocols.get(protocols.size() - 1).options().add(option);
      }
    }
    return protocols;
  }
}
