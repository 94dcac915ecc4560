// SPDX-License-Identifier: BSD-3-Clause

package org.hopbridge.cooja.experiment;

import java.util.List;
import org.hopbridge.cooja.Quantity;
import org.hopbridge.cooja.radio.Links;
import org.hopbridge.core.HopbridgeException;
import org.hopbridge.mac.Mac;
import org.jdom2.Element;

/** Reads the attributes of one XML element. A bad value causes a HopbridgeException. */
record Attributes(Element element) {
  long time(String name) {
    return Quantity.time(label(name), element.getAttributeValue(name));
  }

  int integer(String name, int low, int high) {
    return Quantity.integer(label(name), element.getAttributeValue(name), low, high);
  }

  double number(String name, long high) {
    return Quantity.number(label(name), element.getAttributeValue(name), 0, high, "a number");
  }

  boolean flag(String name) {
    String text = element.getAttributeValue(name, "false");
    if (!text.equals("true") && !text.equals("false")) {
      throw new HopbridgeException(label(name) + " is \"" + text + "\": give true or false");
    }
    return text.equals("true");
  }

  int mote(String name) {
    return integer(name, 1, Mac.EVERYONE - 1);
  }

  Links.Pair pair() {
    return new Links.Pair(mote("a"), mote("b"));
  }

  double[] vector(String prefix) {
    return List.of(prefix + "x", prefix + "y", prefix + "z").stream()
        .mapToDouble(name -> Quantity.metres(label(name), element.getAttributeValue(name, "0")))
        .toArray();
  }

  private String label(String name) {
    return "\"" + name + "\" of a <" + element.getName() + ">";
  }
}
