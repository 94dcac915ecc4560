// SPDX-License-Identifier: BSD-3-Clause

package org.hopbridge.mac;

/** Adds up the time for which a radio is on, and the time for which it transmits. */
public final class RadioMeter {
  private long onMicros;
  private long transmitMicros;
  private long since;
  private boolean on;
  private boolean transmitting;

  /** Notes the radio's state from now on. A radio that transmits is on. */
  public void set(long now, boolean nowOn, boolean nowTransmitting) {
    long elapsed = now - since;
    onMicros += on ? elapsed : 0;
    transmitMicros += transmitting ? elapsed : 0;
    since = now;
    on = nowOn || nowTransmitting;
    transmitting = nowTransmitting;
  }

  /** Returns the totals up to now. */
  public RadioTime read(long now) {
    set(now, on, transmitting);
    return new RadioTime(onMicros, transmitMicros);
  }

  void addOnTime(long micros) {
    onMicros += micros;
  }
}
