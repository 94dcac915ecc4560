// SPDX-License-Identifier: BSD-3-Clause

package org.hopbridge.cooja.gui;

import java.awt.BorderLayout;
import java.awt.FlowLayout;
import javax.swing.JButton;
import javax.swing.JPanel;
import javax.swing.JSpinner;
import javax.swing.SpinnerNumberModel;
import org.contikios.cooja.Simulation;
import org.hopbridge.cooja.Router;
import org.hopbridge.mac.Mac;

/** A mote's routing tables, with buttons to send a packet and to restart the protocol. */
public final class RouterPanel {
  private final JPanel panel = new JPanel(new BorderLayout());
  private final LiveText tables;

  public RouterPanel(Simulation simulation, Router router) {
    tables = new LiveText(simulation, router::describe);
    var destination = new SpinnerNumberModel(1, 1, Mac.EVERYONE - 1, 1);
    JButton send = new JButton("Send to mote");
    send.addActionListener(e -> router.send(destination.getNumber().intValue()));
    JButton restart = new JButton("Restart");
    restart.setToolTipText("Makes the protocol forget everything, as after a crash");
    restart.addActionListener(e -> router.restart());

    JPanel buttons = new JPanel(new FlowLayout(FlowLayout.LEADING));
    buttons.add(send);
    buttons.add(new JSpinner(destination));
    buttons.add(restart);
    panel.add(tables.component(), BorderLayout.CENTER);
    panel.add(buttons, BorderLayout.SOUTH);
  }

  public JPanel panel() {
    return panel;
  }

  public void close() {
    tables.close();
  }
}
