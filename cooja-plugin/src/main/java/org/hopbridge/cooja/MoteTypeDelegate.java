// SPDX-License-Identifier: BSD-3-Clause

package org.hopbridge.cooja;

import java.util.Map;
import org.contikios.cooja.Mote;
import org.contikios.cooja.Simulation;
import org.hopbridge.mac.Mac;

/** The behaviour that both mote types provide. They extend different classes of Cooja's. */
interface MoteTypeDelegate {
  Settings settings();

  /** Returns a new MAC for a mote. {@code restarts} counts the mote's earlier starts. */
  Mac newMac(Mote mote, int restarts);

  /** Switches a mote's hardware off, just before its MAC stops or instead of its first start. */
  void switchOff(Mote mote);

  /** Returns whether the MAC overhears frames for other motes. */
  boolean isPromiscuous();

  /** Returns all that a user can set, by the names of the elements in a .csc file. */
  Map<String, String> fields(Simulation simulation);

  /** Sets the {@link #fields}, or throws a HopbridgeException that says what is wrong. */
  void setFields(Simulation simulation, Map<String, String> fields);
}
