// SPDX-License-Identifier: BSD-3-Clause

package org.hopbridge.cooja;

import javax.swing.JPanel;
import org.contikios.cooja.Mote;
import org.contikios.cooja.interfaces.Log;
import org.contikios.cooja.util.EventTriggers;

/** Passes a router's log lines to Cooja's "Mote output" window, timeline and scripts. */
public final class MoteLog extends Log {
  private final Mote mote;
  private String lastLine = "";

  /** Called by Cooja. */
  public MoteLog(Mote mote) {
    this.mote = mote;
  }

  void print(String line) {
    lastLine = line;
    logDataTriggers.trigger(EventTriggers.Update.UPDATE, new LogDataInfo(mote, line));
  }

  @Override
  public String getLastLogMessage() {
    return lastLine;
  }

  @Override
  public JPanel getInterfaceVisualizer() {
    return null;
  }

  @Override
  public void releaseInterfaceVisualizer(JPanel panel) {}
}
