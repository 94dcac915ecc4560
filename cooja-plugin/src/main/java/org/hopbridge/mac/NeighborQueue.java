// SPDX-License-Identifier: BSD-3-Clause

package org.hopbridge.mac;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Random;

/** The frames that wait for one neighbour, or for a broadcast, with their back-off. */
final class NeighborQueue {
  private static final int ATTEMPTS = 3;
  private static final int MAX_FRAMES = 8;

  /** Includes the header. A shorter frame could pass between the two CCAs of a channel check. */
  private static final int SHORTEST_FRAME = 43;

  private final int neighbor;
  private final Deque<OutgoingFrame> waiting = new ArrayDeque<>();
  private final Deque<AirFrame> framed = new ArrayDeque<>();
  private int unanswered;

  NeighborQueue(int neighbor) {
    this.neighbor = neighbor;
  }

  int neighbor() {
    return neighbor;
  }

  boolean isEmpty() {
    return waiting.isEmpty();
  }

  boolean isFull() {
    return waiting.size() == MAX_FRAMES;
  }

  void add(OutgoingFrame frame) {
    waiting.add(frame);
  }

  /**
   * Writes the missing headers. As in Contiki, a header is written only once. So a frame joins a
   * burst only if it was already queued at the first attempt to send the frame before it.
   */
  void writeHeaders(int from) {
    int position = 0;
    for (OutgoingFrame frame : waiting) {
      position++;
      if (position > framed.size()) {
        framed.add(AirFrame.data(from, frame, position < waiting.size(), SHORTEST_FRAME));
      }
    }
  }

  /** Returns the delay before an attempt begins, in which the mote copies the whole queue. */
  long preparationMicros() {
    long micros = SkyTiming.load(first().bytes().length);
    for (AirFrame frame : framed) {
      micros += SkyTiming.fetch(frame.bytes().length);
    }
    return micros;
  }

  AirFrame first() {
    return framed.element();
  }

  OutgoingFrame removeFirst() {
    unanswered = 0;
    framed.remove();
    return waiting.remove();
  }

  /** Counts an unanswered attempt to send the first frame. */
  void countMiss() {
    unanswered++;
  }

  boolean isOutOfAttempts() {
    return unanswered == ATTEMPTS;
  }

  /** Returns one cycle, plus a random part of a window that doubles with each failed attempt. */
  int backoffTicks(Random random) {
    return MoteClock.TICKS_PER_CYCLE + random.nextInt(MoteClock.TICKS_PER_CYCLE << unanswered);
  }
}
