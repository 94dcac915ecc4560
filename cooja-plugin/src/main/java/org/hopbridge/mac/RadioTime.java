// SPDX-License-Identifier: BSD-3-Clause

package org.hopbridge.mac;

/**
 * How long a radio has been on.
 *
 * @param onMicros the time spent listening, receiving or transmitting
 * @param transmitMicros the time spent transmitting
 */
public record RadioTime(long onMicros, long transmitMicros) {
  // The CC2420's data sheet gives these currents, the second at 0 dBm.
  private static final double RECEIVE_AMPERES = 18.8e-3;
  private static final double TRANSMIT_AMPERES = 17.4e-3;
  private static final double VOLTS = 3;

  /** The highest power that a radio draws. */
  public static final double PEAK_WATTS = VOLTS * RECEIVE_AMPERES;

  /** Returns the time spent listening or receiving, which draw the same current. */
  public long receiveMicros() {
    return onMicros - transmitMicros;
  }

  /** Returns the difference from an earlier reading. */
  public RadioTime since(RadioTime earlier) {
    return new RadioTime(onMicros - earlier.onMicros, transmitMicros - earlier.transmitMicros);
  }

  /** Returns the energy that a Sky mote's radio uses in this time, without the processor's. */
  public double joules() {
    return VOLTS * (RECEIVE_AMPERES * receiveMicros() + TRANSMIT_AMPERES * transmitMicros) / 1e6;
  }
}
