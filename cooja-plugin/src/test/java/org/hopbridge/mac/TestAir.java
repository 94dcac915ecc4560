// SPDX-License-Identifier: BSD-3-Clause

package org.hopbridge.mac;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.Predicate;

/** A clock and a channel for MACs, with motes on a line that reach only the next mote. */
final class TestAir implements Scheduler {
  static final long SECOND = 1_000_000;

  /** Makes a MAC, as the constructors do. */
  interface Kind {
    Mac make(int address, Scheduler scheduler, Transceiver radio, long seed);
  }

  record Transmission(long at, int from, AirFrame frame) {}

  private record Event(long time, long order, Runnable action) {}

  final List<Transmission> transmissions = new ArrayList<>();

  /** Which frames the channel loses. */
  Predicate<AirFrame> loses = frame -> false;

  private final PriorityQueue<Event> events =
      new PriorityQueue<>(Comparator.comparingLong(Event::time).thenComparingLong(Event::order));
  private final List<TestMote> motes = new ArrayList<>();
  private long now;
  private long scheduled;

  /** A mote, whose address is its place on the line. */
  final class TestMote implements Transceiver.Antenna {
    final Transceiver radio = new Transceiver(TestAir.this, this);
    final Recorder log = new Recorder(TestAir.this::now);
    final int address = motes.size() + 1;
    final Mac mac;
    private int signals;

    private TestMote(Kind kind, long seed) {
      mac = kind.make(address, TestAir.this, radio, seed);
    }

    @Override
    public void switched(boolean on) {}

    @Override
    public void beginTransmission(byte[] frame) {
      transmissions.add(new Transmission(now, address, new AirFrame(frame)));
      for (TestMote neighbor : neighbors()) {
        neighbor.radio.frameBegins();
        neighbor.radio.frameHolds(frame);
        if (neighbor.signals++ > 0 || loses.test(new AirFrame(frame))) {
          neighbor.radio.interfere();
        }
        neighbor.radio.signal(-50);
      }
    }

    @Override
    public void endTransmission() {
      for (TestMote neighbor : neighbors()) {
        neighbor.radio.frameEnds();
        if (--neighbor.signals == 0) {
          neighbor.radio.signal(-100);
        }
      }
    }

    private List<TestMote> neighbors() {
      return motes.stream().filter(other -> Math.abs(other.address - address) == 1).toList();
    }
  }

  TestMote add(Kind kind, long seed) {
    TestMote mote = new TestMote(kind, seed);
    motes.add(mote);
    mote.mac.start(mote.log);
    return mote;
  }

  @Override
  public long now() {
    return now;
  }

  @Override
  public void at(long time, Runnable action) {
    if (time < now) {
      throw new IllegalArgumentException("an event at " + time + " is before " + now);
    }
    events.add(new Event(time, scheduled++, action));
  }

  long eventsScheduled() {
    return scheduled;
  }

  void run(long micros) {
    long end = now + micros;
    while (!events.isEmpty() && events.peek().time() <= end) {
      Event event = events.remove();
      now = event.time();
      event.action().run();
    }
    now = end;
  }

  /** Returns the times at which a mote's data frames began. */
  List<Long> copiesFrom(TestMote mote) {
    return transmissions.stream()
        .filter(sent -> sent.from() == mote.address && sent.frame().isData())
        .map(Transmission::at)
        .toList();
  }
}
