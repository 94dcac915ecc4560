// SPDX-License-Identifier: BSD-3-Clause

package org.hopbridge.cooja.radio;

import java.util.SplittableRandom;
import org.contikios.cooja.Mote;
import org.contikios.cooja.RadioConnection;
import org.contikios.cooja.interfaces.Radio;
import org.contikios.cooja.radiomediums.AbstractRadioMedium;
import org.hopbridge.mac.AlwaysOnCsma;
import org.hopbridge.mac.ContikiMac;
import org.hopbridge.mac.Mac;
import org.hopbridge.mac.ModemMac;
import org.hopbridge.mac.Transceiver;

/**
 * Makes a mote's MAC. The address is the mote's ID, so call these methods after the ID is set, on
 * the simulation's thread. Their IllegalArgumentException has a message for the user.
 *
 * <p>A mote gets a new MAC, with a new seed, each time that it starts. The parameter
 * {@code restarts} counts the mote's earlier starts.
 */
public final class Macs {
  private Macs() {}

  /** Returns the model of ContikiMAC, for a mote with a {@link ModelRadio}. */
  public static Mac contikiMac(Mote mote) {
    return contikiMac(mote, 0);
  }

  /** Returns the model of ContikiMAC after a restart. */
  public static Mac contikiMac(Mote mote, int restarts) {
    long seed = seed(mote, restarts);
    return new ContikiMac(mote.getID(), new MoteScheduler(mote), transceiver(mote), seed);
  }

  /** Returns the always-on CSMA, for a mote with a {@link ModelRadio}. */
  public static Mac csma(Mote mote) {
    return csma(mote, 0);
  }

  /** Returns the always-on CSMA after a restart. */
  public static Mac csma(Mote mote, int restarts) {
    long seed = seed(mote, restarts);
    return new AlwaysOnCsma(mote.getID(), new MoteScheduler(mote), transceiver(mote), seed);
  }

  /** Returns the real ContikiMAC of a Sky mote that has the modem firmware, and has not booted. */
  public static Mac modem(Mote mote) {
    return modem(mote, 0);
  }

  /** Returns the real ContikiMAC after a restart. Starting it turns {@link SkyPower} on again. */
  public static Mac modem(Mote mote, int restarts) {
    long seed = seed(mote, restarts);
    return new ModemMac(mote.getID(), new MoteScheduler(mote), new SkyDevice(mote), seed);
  }

  /** Corrupts any frame that a mote is sending. The medium would deliver an unfinished frame. */
  public static void corruptTransmission(Mote mote) {
    if (mote.getSimulation().getRadioMedium() instanceof AbstractRadioMedium medium) {
      for (RadioConnection connection : medium.getActiveConnections()) {
        if (connection.getSource().getMote() == mote) {
          for (Radio receiver : connection.getDestinations()) {
            connection.addInterfered(receiver);
            receiver.interfereAnyReception();
          }
        }
      }
    }
  }

  private static Transceiver transceiver(Mote mote) {
    if (mote.getInterfaces().getRadio() instanceof ModelRadio radio) {
      return radio.transceiver();
    }
    throw new IllegalArgumentException(
        "Mote " + mote.getID() + " needs the radio " + ModelRadio.class.getName());
  }

  /** Mixes twice, so that consecutive seeds and IDs do not give the same wake-up phases. */
  private static long seed(Mote mote, int restarts) {
    long run = new SplittableRandom(mote.getSimulation().getRandomSeed()).nextLong();
    return new SplittableRandom(run + mote.getID() + ((long) restarts << Integer.SIZE)).nextLong();
  }
}
