// SPDX-License-Identifier: BSD-3-Clause

package org.hopbridge.cooja;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.hopbridge.core.HopbridgeException;
import org.hopbridge.host.Packet;
import org.hopbridge.mac.Mac;
import org.jdom2.Element;

/**
 * The protocol and the periodic traffic of the motes of one type. Times are in microseconds.
 *
 * @param interval the time between one mote's packets, or 0 for no packets
 * @param destination a mote's ID, or 0 for any other mote
 */
public record Settings(
    String protocol, long warmUp, long interval, int destination, int bytes, Recording recording) {
  public static final String DESCRIPTION = "description";
  public static final String PROTOCOL = "protocol";
  public static final String WARM_UP = "warmup";
  public static final String INTERVAL = "interval";
  public static final String DESTINATION = "destination";
  public static final String BYTES = "bytes";
  public static final String RECORD = "record";
  public static final String RECORD_MOTES = "record_motes";

  public static final int MAX_BYTES = 800;

  /** The defaults for a .csc file: motes send nothing unless the file says so. */
  static final Settings FILE_DEFAULTS =
      new Settings("", 900 * Quantity.SECOND, 0, 0, 100, Recording.NONE);

  /** The defaults for the dialog: motes send packets, so that there are results to show. */
  static final Settings DIALOG_DEFAULTS =
      new Settings(
          "", FILE_DEFAULTS.warmUp, 60 * Quantity.SECOND, 0, FILE_DEFAULTS.bytes, Recording.NONE);

  /** Reads the fields that {@link #fields} has, and checks the protocol with the library. */
  static Settings parse(Map<String, String> fields) {
    String protocol = fields.get(PROTOCOL).strip();
    if (protocol.isEmpty()) {
      throw new HopbridgeException(
          "the mote type has no <protocol>: give it one of those that `hopbridge protocols` lists");
    }
    Extension.library().check(protocol);
    return new Settings(
        protocol,
        Quantity.time(WARM_UP, fields.get(WARM_UP)),
        Quantity.time(INTERVAL, fields.get(INTERVAL)),
        Quantity.integer(DESTINATION, fields.get(DESTINATION), 0, Mac.EVERYONE - 1),
        Quantity.integer(BYTES, fields.get(BYTES), Packet.MIN_BYTES, MAX_BYTES),
        Recording.parse(fields.get(RECORD), fields.get(RECORD_MOTES)));
  }

  /** Returns the settings as text, by the names of their elements in a .csc file. */
  Map<String, String> fields() {
    Map<String, String> fields = new LinkedHashMap<>();
    fields.put(PROTOCOL, protocol);
    fields.put(WARM_UP, Quantity.seconds(warmUp));
    fields.put(INTERVAL, Quantity.seconds(interval));
    fields.put(DESTINATION, Integer.toString(destination));
    fields.put(BYTES, Integer.toString(bytes));
    fields.put(RECORD, recording.file());
    fields.put(RECORD_MOTES, recording.motesAsText());
    return fields;
  }

  /** Copies a mote type's XML elements into the fields, and rejects an unknown element. */
  static void read(Collection<Element> elements, Map<String, String> fields) {
    for (Element element : elements) {
      String name = element.getName();
      if (fields.containsKey(name)) {
        fields.put(name, element.getTextTrim());
      } else if (!name.equals("mote") && !name.equals("identifier")) {
        throw new HopbridgeException(
            "this mote type has no <" + name + ">: use " + String.join(", ", fields.keySet()));
      }
    }
  }

  static List<Element> write(Map<String, String> fields) {
    List<Element> elements = new ArrayList<>();
    fields.forEach((name, text) -> elements.add(new Element(name).setText(text)));
    return elements;
  }
}
