// SPDX-License-Identifier: BSD-3-Clause

package org.hopbridge.cooja;

import java.awt.Container;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import org.contikios.cooja.Cooja;
import org.contikios.cooja.MoteType.MoteTypeCreationException;
import org.contikios.cooja.Simulation;
import org.hopbridge.cooja.gui.MoteTypeDialog;
import org.hopbridge.core.HopbridgeException;
import org.jdom2.Element;

/** The two ways in which a mote type gets its fields: from a file, and from the user. */
final class MoteTypeSetup {
  private MoteTypeSetup() {}

  static boolean load(MoteTypeDelegate type, Simulation simulation, Collection<Element> elements)
      throws MoteTypeCreationException {
    Map<String, String> fields = type.fields(simulation);
    fields.putAll(Settings.FILE_DEFAULTS.fields());
    try {
      Settings.read(elements, fields);
      type.setFields(simulation, fields);
    } catch (HopbridgeException e) {
      throw refusal(e.getMessage());
    }
    // The setup is not "quick" when the user has chosen Cooja's "Open and reconfigure".
    if (!Cooja.isVisualized() || simulation.isQuickSetup()) {
      return true;
    }
    return ask(type, simulation, Cooja.getTopParentContainer());
  }

  /** Returns false if the user cancels. */
  static boolean ask(MoteTypeDelegate type, Simulation simulation, Container parent)
      throws MoteTypeCreationException {
    try {
      var protocols = Extension.library().protocols();
      return new Cooja.RunnableInEDT<Boolean>() {
        @Override
        public Boolean work() {
          return new MoteTypeDialog(type.fields(simulation), protocols)
              .show(parent, fields -> type.setFields(simulation, fields));
        }
      }.invokeAndWait();
    } catch (HopbridgeException e) {
      throw refusal(e.getMessage());
    }
  }

  /** Returns a failure that Cooja shows as one line. */
  static MoteTypeCreationException refusal(String message) {
    var refusal = new MoteTypeCreationException(message);
    refusal.setStackTrace(new StackTraceElement[0]);
    return refusal;
  }

  /** Returns a type's fields, including the field that selects its link layer. */
  static Map<String, String> fields(
      String description, String linkField, String link, Settings settings) {
    Map<String, String> fields = new LinkedHashMap<>();
    fields.put(Settings.DESCRIPTION, description == null ? "" : description);
    fields.put(linkField, link);
    fields.putAll(settings.fields());
    return fields;
  }

  /** Returns the description in the fields, or one that says what the motes run. */
  static String description(Map<String, String> fields, String link) {
    String given = fields.get(Settings.DESCRIPTION).strip();
    return given.isEmpty() ? fields.get(Settings.PROTOCOL) + " over " + link : given;
  }
}
