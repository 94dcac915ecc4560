// SPDX-License-Identifier: BSD-3-Clause

package org.hopbridge.cooja.gui;

import java.awt.BorderLayout;
import java.awt.Container;
import java.awt.GridBagConstraints;
import java.awt.GridBagLayout;
import java.awt.Insets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import javax.swing.JButton;
import javax.swing.JComboBox;
import javax.swing.JComponent;
import javax.swing.JFileChooser;
import javax.swing.JLabel;
import javax.swing.JOptionPane;
import javax.swing.JPanel;
import javax.swing.JScrollPane;
import javax.swing.JTextArea;
import javax.swing.JTextField;
import org.hopbridge.cooja.EmulatedMoteType;
import org.hopbridge.cooja.ModelMoteType;
import org.hopbridge.cooja.Settings;
import org.hopbridge.core.HopbridgeException;
import org.hopbridge.core.Protocol;

/** The dialog for a mote type's fields. The library supplies the protocols and their options. */
public final class MoteTypeDialog {
  private static final String TITLE = "hopbridge mote type";
  private static final Map<String, String> LABELS =
      Map.of(
          Settings.DESCRIPTION, "Description (optional)",
          ModelMoteType.MAC, "MAC",
          EmulatedMoteType.FIRMWARE, "Modem firmware",
          Settings.WARM_UP, "Seconds before the first packet",
          Settings.INTERVAL, "Seconds between packets (0: none)",
          Settings.DESTINATION, "Destination's ID (0: any other)",
          Settings.BYTES, "Bytes in a packet",
          Settings.RECORD, "File to record to (optional)",
          Settings.RECORD_MOTES, "IDs to record (empty for all)");

  private final JPanel form = new JPanel(new GridBagLayout());
  private final Map<String, Supplier<String>> inputs = new HashMap<>();

  public MoteTypeDialog(Map<String, String> fields, List<Protocol> protocols) {
    fields.forEach(
        (name, value) -> {
          switch (name) {
            case Settings.PROTOCOL -> addProtocol(value, protocols);
            case ModelMoteType.MAC -> addMac(value);
            case EmulatedMoteType.FIRMWARE -> addFirmware(value);
            default -> addRow(LABELS.get(name), textInput(name, value));
          }
        });
  }

  /** Shows the dialog until the consumer accepts the fields. Returns false if the user cancels. */
  public boolean show(Container parent, Consumer<Map<String, String>> consumer) {
    while (true) {
      int choice =
          JOptionPane.showConfirmDialog(
              parent, form, TITLE, JOptionPane.OK_CANCEL_OPTION, JOptionPane.PLAIN_MESSAGE);
      if (choice != JOptionPane.OK_OPTION) {
        return false;
      }
      Map<String, String> fields = new HashMap<>();
      inputs.forEach((name, input) -> fields.put(name, input.get().strip()));
      try {
        consumer.accept(fields);
        return true;
      } catch (HopbridgeException e) {
        JOptionPane.showMessageDialog(
            parent, paragraphs(new JTextArea(e.getMessage(), 4, 50)), TITLE,
            JOptionPane.ERROR_MESSAGE);
      }
    }
  }

  private void addProtocol(String value, List<Protocol> protocols) {
    var names = new JComboBox<>(protocols.stream().map(Protocol::name).toArray(String[]::new));
    JTextArea help = new JTextArea(12, 56);
    names.addActionListener(
        e -> {
          help.setText(describe(protocols.get(names.getSelectedIndex())));
          help.setCaretPosition(0);
        });
    String[] nameAndOptions = (value + ":").split(":", 2);
    names.setSelectedIndex(0);
    names.setSelectedItem(nameAndOptions[0]);
    JTextField options = new JTextField(nameAndOptions[1].replaceFirst(":$", ""));
    inputs.put(
        Settings.PROTOCOL,
        () -> (names.getSelectedItem() + ":" + options.getText().strip()).replaceFirst(":$", ""));
    addRow("Protocol", names);
    addRow("Options, as key=value:key=value", options);
    addRow("", paragraphs(help));
  }

  private static String describe(Protocol protocol) {
    StringBuilder text = new StringBuilder(protocol.summary());
    for (Protocol.Option option : protocol.options()) {
      text.append("\n\n").append(option.name()).append(": ").append(option.help());
      text.append("\nTakes ").append(option.values());
      text.append(". Default: ").append(option.byDefault()).append('.');
    }
    return text.toString();
  }

  private void addMac(String value) {
    var macs = new JComboBox<>(ModelMoteType.MACS.toArray(String[]::new));
    macs.setSelectedItem(value);
    inputs.put(ModelMoteType.MAC, () -> (String) macs.getSelectedItem());
    addRow(LABELS.get(ModelMoteType.MAC), macs);
  }

  private void addFirmware(String value) {
    JTextField path = textInput(EmulatedMoteType.FIRMWARE, value);
    JButton browse = new JButton("Browse...");
    browse.addActionListener(
        e -> {
          JFileChooser chooser = new JFileChooser(path.getText());
          if (chooser.showOpenDialog(form) == JFileChooser.APPROVE_OPTION) {
            path.setText(chooser.getSelectedFile().getPath());
          }
        });
    JPanel both = new JPanel(new BorderLayout());
    both.add(path, BorderLayout.CENTER);
    both.add(browse, BorderLayout.EAST);
    addRow(LABELS.get(EmulatedMoteType.FIRMWARE), both);
  }

  private JTextField textInput(String name, String value) {
    JTextField field = new JTextField(value, 20);
    inputs.put(name, field::getText);
    return field;
  }

  private static JComponent paragraphs(JTextArea area) {
    area.setEditable(false);
    area.setFocusable(false);
    area.setLineWrap(true);
    area.setWrapStyleWord(true);
    return new JScrollPane(area);
  }

  private void addRow(String label, JComponent input) {
    GridBagConstraints cell = new GridBagConstraints();
    cell.insets = new Insets(2, 4, 2, 4);
    cell.fill = GridBagConstraints.HORIZONTAL;
    cell.gridx = 0;
    form.add(new JLabel(label), cell);
    cell.gridx = 1;
    cell.weightx = 1;
    form.add(input, cell);
  }
}
