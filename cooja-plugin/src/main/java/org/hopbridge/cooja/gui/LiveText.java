// SPDX-License-Identifier: BSD-3-Clause

package org.hopbridge.cooja.gui;

import java.awt.EventQueue;
import java.awt.Font;
import java.util.function.Supplier;
import javax.swing.JComponent;
import javax.swing.JScrollPane;
import javax.swing.JTextArea;
import javax.swing.Timer;
import javax.swing.text.DefaultCaret;
import org.contikios.cooja.Simulation;
import org.hopbridge.core.HopbridgeException;

/** A text area that is refreshed periodically. Its source runs on the simulation's thread. */
public final class LiveText {
  private static final int REFRESH_MILLIS = 500;

  private final JTextArea area = new JTextArea();
  private final JScrollPane pane = new JScrollPane(area);
  private final Timer timer;

  public LiveText(Simulation simulation, Supplier<String> source) {
    area.setEditable(false);
    area.setFont(new Font(Font.MONOSPACED, Font.PLAIN, 12));
    ((DefaultCaret) area.getCaret()).setUpdatePolicy(DefaultCaret.NEVER_UPDATE);
    timer = new Timer(REFRESH_MILLIS, e -> simulation.invokeSimulationThread(() -> fetch(source)));
    timer.setInitialDelay(0);
    timer.start();
  }

  public JComponent component() {
    return pane;
  }

  public void close() {
    timer.stop();
  }

  private void fetch(Supplier<String> source) {
    try {
      show(source.get());
    } catch (HopbridgeException e) {
      show(e.getMessage());
    }
  }

  private void show(String text) {
    EventQueue.invokeLater(
        () -> {
          // Setting the same text would clear what the user has selected.
          if (!text.equals(area.getText())) {
            area.setText(text);
          }
        });
  }
}
