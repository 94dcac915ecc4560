// SPDX-License-Identifier: BSD-3-Clause

package org.hopbridge.cooja.radio;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.contikios.cooja.ClassDescription;
import org.contikios.cooja.RadioConnection;
import org.contikios.cooja.Simulation;
import org.contikios.cooja.interfaces.Radio;
import org.contikios.cooja.radiomediums.UDGM;

/** Cooja's unit disk medium (UDGM), with an experiment's {@link Links}: graph, blockages, loss. */
@ClassDescription("UDGM with hopbridge's links")
public final class LinkMedium extends UDGM {
  /** The signal strength on every link of a graph. UDGM gives this at half its range. */
  private static final double GRAPH_DBM = (SS_STRONG + SS_WEAK) / 2;

  private enum Reach {
    NONE,
    INTERFERES,
    IS_HEARD
  }

  private Links links = new Links(null, List.of(), 0);

  /** Called by Cooja. */
  public LinkMedium(Simulation simulation) {
    super(simulation);
  }

  /** Replaces the links, from the next transmission on. */
  public void setLinks(Links newLinks) {
    links = newLinks;
  }

  @Override
  public List<Radio> getNeighbors(Radio sender) {
    return Arrays.stream(getRegisteredRadios())
        .filter(other -> reach(sender, other) == Reach.IS_HEARD)
        .toList();
  }

  @Override
  protected RadioConnection createConnections(Radio sender) {
    var connection = new RadioConnection(sender);
    Random random = simulation.getRandomGenerator();
    if (SUCCESS_RATIO_TX < 1 && random.nextDouble() >= SUCCESS_RATIO_TX) {
      return connection;
    }
    for (Radio other : getRegisteredRadios()) {
      Reach reach = reach(sender, other);
      if (reach == Reach.NONE) {
        continue;
      }
      if (channelsDiffer(sender.getChannel(), other.getChannel())) {
        // Cooja activates this entry if the radio changes to the sender's channel.
        connection.addInterfered(other);
      } else if (reach == Reach.IS_HEARD && isListening(other)) {
        offer(connection, other, random);
      } else {
        interfere(connection, other);
      }
    }
    return connection;
  }

  private Reach reach(Radio sender, Radio other) {
    Reach reach = links.isGraph() ? Reach.IS_HEARD : reachByDistance(sender, other);
    if (other == sender || reach == Reach.NONE) {
      return Reach.NONE;
    }
    long now = simulation.getSimulationTime();
    boolean apart = links.separates(sender.getMote().getID(), other.getMote().getID(), now);
    return apart ? Reach.NONE : reach;
  }

  private Reach reachByDistance(Radio sender, Radio other) {
    double power =
        (double) sender.getCurrentOutputPowerIndicator() / sender.getOutputPowerIndicatorMax();
    double distance = sender.getPosition().getDistanceTo(other.getPosition());
    if (distance <= power * TRANSMITTING_RANGE) {
      return Reach.IS_HEARD;
    }
    return distance < power * INTERFERENCE_RANGE ? Reach.INTERFERES : Reach.NONE;
  }

  private static boolean isListening(Radio radio) {
    return radio.isRadioOn() && !radio.isInterfered() && !radio.isTransmitting();
  }

  /** A lost frame still occupies the channel, as a frame with a bad checksum does. */
  private void offer(RadioConnection connection, Radio receiver, Random random) {
    double chance = links.isGraph() ? 1 : getRxSuccessProbability(connection.getSource(), receiver);
    if (!receiver.isReceiving() && random.nextDouble() < chance * (1 - links.loss())) {
      connection.addDestination(receiver);
      return;
    }
    interfere(connection, receiver);
    for (RadioConnection earlier : getActiveConnections()) {
      if (earlier.isDestination(receiver)) {
        earlier.addInterfered(receiver);
      }
    }
  }

  private static void interfere(RadioConnection connection, Radio radio) {
    connection.addInterfered(radio);
    radio.interfereAnyReception();
  }

  @Override
  protected void updateSignalStrengths() {
    if (!links.isGraph()) {
      super.updateSignalStrengths();
      return;
    }
    // UDGM would use the positions, which say nothing about a graph's links.
    for (Radio radio : getRegisteredRadios()) {
      radio.setCurrentSignalStrength(radio.isTransmitting() ? SS_STRONG : getBaseRssi(radio));
    }
    for (RadioConnection connection : getActiveConnections()) {
      for (Radio receiver : connection.getDestinations()) {
        raiseSignal(receiver);
      }
      for (Radio other : connection.getInterfered()) {
        if (!channelsDiffer(connection.getSource().getChannel(), other.getChannel())) {
          raiseSignal(other);
          if (!other.isInterfered()) {
            other.interfereAnyReception();
          }
        }
      }
    }
  }

  private static void raiseSignal(Radio radio) {
    radio.setCurrentSignalStrength(Math.max(GRAPH_DBM, radio.getCurrentSignalStrength()));
  }
}
