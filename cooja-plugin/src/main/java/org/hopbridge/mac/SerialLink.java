// SPDX-License-Identifier: BSD-3-Clause

package org.hopbridge.mac;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * Models the serial link between the host and a Sky mote's MAC. The link adds delay, and it also
 * forms bursts: a frame that arrives while the mote is still queueing the previous frame is sent in
 * the same burst.
 */
final class SerialLink {
  private final EventQueue events;
  private final Consumer<List<OutgoingFrame>> mac;
  private final MacTimer batchQueued;
  private List<OutgoingFrame> batch = new ArrayList<>();
  private long lineFreeAt;
  private long queueingUntil;
  private long reportingUntil;

  SerialLink(EventQueue events, Consumer<List<OutgoingFrame>> mac) {
    this.events = events;
    this.mac = mac;
    this.batchQueued = new MacTimer(events);
  }

  /** Passes a frame from the host to the MAC. */
  void toMote(OutgoingFrame frame) {
    lineFreeAt = Math.max(lineFreeAt, events.now()) + SkyTiming.toMote(frame.payload().length);
    events.at(lineFreeAt, () -> arrive(frame));
  }

  /** Returns the delay from a frame's end until it reaches the host, behind any earlier frames. */
  long toHost(AirFrame frame) {
    reportingUntil =
        Math.max(reportingUntil, events.now())
            + SkyTiming.unload(frame.bytes().length)
            + SkyTiming.toHost(frame.payload().length);
    return reportingUntil - events.now();
  }

  private void arrive(OutgoingFrame frame) {
    boolean interrupted = lineFreeAt > events.now();
    queueingUntil =
        Math.max(queueingUntil, events.now())
            + SkyTiming.admit(frame.payload().length, interrupted);
    batch.add(frame);
    batchQueued.at(queueingUntil, this::flush);
  }

  private void flush() {
    List<OutgoingFrame> frames = batch;
    batch = new ArrayList<>();
    mac.accept(frames);
  }
}
