// SPDX-License-Identifier: BSD-3-Clause

package org.hopbridge.mac;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiConsumer;

/**
 * The sending half of ContikiMAC, with Contiki's CSMA above it: queues, back-off, phase lock and
 * bursts. A mote does nothing else while it strobes, so new frames and timers wait their turn.
 */
final class DutyCycledSender {
  private static final int NEIGHBOR_QUEUES = 8;

  private final int address;
  private final EventQueue events;
  private final Transceiver radio;
  private final MoteClock clock;
  private final DutyCycler cycler;
  private final Random random;
  private final BiConsumer<OutgoingFrame, Mac.Result> ended;

  private final PhaseTable phases = new PhaseTable();
  private final Map<Integer, NeighborQueue> queues = new HashMap<>();
  private final Deque<OutgoingFrame> arrived = new ArrayDeque<>();
  private final Deque<NeighborQueue> due = new ArrayDeque<>();

  /** The queue that the mote is busy with, or null. */
  private NeighborQueue current;

  private Strobe strobe;
  private boolean frameUnread;

  DutyCycledSender(
      int address,
      EventQueue events,
      Transceiver radio,
      MoteClock clock,
      DutyCycler cycler,
      Random random,
      BiConsumer<OutgoingFrame, Mac.Result> ended) {
    this.address = address;
    this.events = events;
    this.radio = radio;
    this.clock = clock;
    this.cycler = cycler;
    this.random = random;
    this.ended = ended;
  }

  void add(List<OutgoingFrame> frames) {
    arrived.addAll(frames);
    serveNext();
  }

  /** Notes a received frame. It may acknowledge the strobe, and it prevents a new strobe. */
  void received(AirFrame frame) {
    frameUnread = true;
    if (strobe != null) {
      strobe.received(frame);
    }
  }

  /** Tells whether the mote throws away what it receives, because it only looks for an ACK. */
  boolean awaitsAck() {
    return strobe != null && !current.first().isBroadcast();
  }

  boolean isStrobing() {
    return strobe != null;
  }

  private void serveNext() {
    while (current == null && !arrived.isEmpty()) {
      enqueue(arrived.remove());
    }
    if (current == null && !due.isEmpty()) {
      current = due.remove();
      current.writeHeaders(address);
      frameUnread = false;
      events.after(current.preparationMicros(), this::awaitPhase);
    }
  }

  private void enqueue(OutgoingFrame frame) {
    NeighborQueue queue = queues.get(frame.to());
    if (queue == null ? queues.size() == NEIGHBOR_QUEUES : queue.isFull()) {
      ended.accept(frame, Mac.Result.CONGESTED);
      return;
    }
    if (queue == null) {
      queue = new NeighborQueue(frame.to());
      queues.put(frame.to(), queue);
      due.add(queue);
    }
    queue.add(frame);
  }

  private void awaitPhase() {
    if (cycler.isInBurst()) {
      backOff();
    } else if (!phases.knows(current.neighbor())) {
      wakeReceiver(SkyTiming.STROBE);
    } else {
      long wait = phases.waitFor(current.neighbor(), events.now());
      long ticks = MoteClock.ticksIn(wait);
      if (ticks > 1) {
        resumeAfter(ticks);
      } else {
        events.after(wait, () -> wakeReceiver(SkyTiming.SHORT_STROBE));
      }
    }
  }

  private void wakeReceiver(long longest) {
    if (frameUnread || cycler.isReceiving()) {
      backOff();
      return;
    }
    cycler.suspend();
    strobe = new Strobe(events, radio, current.first(), longest, this::learnPhase);
    strobe.beginIfClear();
  }

  private void learnPhase(Strobe.Outcome outcome) {
    if (outcome == Strobe.Outcome.NO_ACK) {
      phases.missed(current.neighbor(), events.now());
    } else if (outcome == Strobe.Outcome.DONE && !current.first().isBroadcast()) {
      phases.acknowledged(current.neighbor(), strobe.lastCopyAt());
    }
    conclude(outcome);
  }

  private void conclude(Strobe.Outcome outcome) {
    boolean done = outcome == Strobe.Outcome.DONE;
    boolean burst = done && current.first().framePending();
    radio.power(false);
    if (!burst) {
      strobe = null;
      cycler.sleep();
    }
    if (outcome == Strobe.Outcome.NO_ACK) {
      current.countMiss();
    }
    if (!done && !current.isOutOfAttempts()) {
      backOff();
      return;
    }
    OutgoingFrame frame = current.removeFirst();
    ended.accept(frame, done ? frame.success() : Mac.Result.UNACKNOWLEDGED);
    if (burst) {
      continueBurst();
    } else if (current.isEmpty()) {
      queues.remove(current.neighbor());
      release();
    } else {
      resumeAfter(MoteClock.TICKS_PER_CYCLE);
    }
  }

  private void continueBurst() {
    AirFrame frame = current.first();
    long longest = frame.isBroadcast() ? SkyTiming.STROBE : SkyTiming.SHORT_STROBE;
    strobe = new Strobe(events, radio, frame, longest, this::conclude);
    int length = frame.bytes().length;
    events.after(SkyTiming.fetch(length) + SkyTiming.load(length), strobe::begin);
  }

  private void backOff() {
    resumeAfter(current.backoffTicks(random));
  }

  private void resumeAfter(long ticks) {
    NeighborQueue queue = current;
    events.at(
        clock.afterTicks(events.now(), ticks),
        () -> {
          due.add(queue);
          serveNext();
        });
    release();
  }

  private void release() {
    current = null;
    serveNext();
  }
}
