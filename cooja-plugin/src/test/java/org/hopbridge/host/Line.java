// SPDX-License-Identifier: BSD-3-Clause

package org.hopbridge.host;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.UnaryOperator;
import org.hopbridge.core.TestLibrary;
import org.hopbridge.mac.Mac;
import org.hopbridge.mac.RadioTime;

/** Host adapters 10 m apart, each hearing only the next, on links with 802.15.4's size of frame. */
final class Line {
  static final long SECOND = 1_000_000;
  static final long FRAME_TIME = 1000;

  private record Task(long at, long order, Runnable work) {}

  final Ledger ledger = new Ledger();

  /** What the air does to a frame. */
  UnaryOperator<byte[]> noise = frame -> frame;

  private final List<Member> members = new ArrayList<>();
  private final Queue<Task> events =
      new PriorityQueue<>(Comparator.comparingLong(Task::at).thenComparingLong(Task::order));
  private long tasks;
  private long now;

  Line(String protocol, int size) {
    while (members.size() < size) {
      members.add(new Member(protocol, members.size() + 1));
    }
    members.forEach(member -> member.adapter.start());
  }

  Member member(int address) {
    return members.get(address - 1);
  }

  Packet send(int from, int to, int bytes) {
    return member(from).adapter.originate(to, member(to).position(), bytes);
  }

  void run(long duration) {
    long end = now + duration;
    while (!events.isEmpty() && events.peek().at() <= end) {
      now = events.peek().at();
      events.remove().work().run();
    }
    now = end;
  }

  /** Runs until nothing can be under way, and returns the packet's outcome in a word. */
  String outcomeOf(Packet packet) {
    run(10 * SECOND);
    if (packet.isDelivered()) {
      return "delivered";
    }
    return packet.isLost(now) ? packet.reason() : "under-way";
  }

  private void at(long time, Runnable work) {
    events.add(new Task(time, tasks++, work));
  }

  final class Member implements Mac, Environment {
    final HostAdapter adapter;
    final List<String> lines = new ArrayList<>();
    boolean congested;
    boolean stalled;
    Listener listener;

    private final int address;
    private long wakeUps;

    Member(String protocol, int address) {
      this.address = address;
      var config = new HostAdapter.Config(TestLibrary.get(), protocol, address, 1, true);
      adapter = new HostAdapter(config, this, this, ledger);
    }

    @Override
    public void start(Listener newListener) {
      listener = newListener;
    }

    @Override
    public void stop() {
      listener = null;
    }

    @Override
    public void send(int to, byte[] frame, long token) {
      if (frame.length > maxFrame()) {
        throw new IllegalArgumentException("a frame of " + frame.length + " bytes");
      }
      at(
          now + FRAME_TIME,
          () -> {
            if (listener != null && !stalled) {
              listener.transmitted(token, congested ? Result.CONGESTED : radiate(to, frame));
            }
          });
    }

    private Result radiate(int to, byte[] frame) {
      Result result = to == EVERYONE ? Result.SENT : Result.UNACKNOWLEDGED;
      for (Member other : members) {
        if (Math.abs(other.address - address) == 1 && other.listener != null) {
          Cast cast = other.address == to ? Cast.UNICAST : Cast.OVERHEARD;
          other.listener.heard(address, to == EVERYONE ? Cast.BROADCAST : cast, noise.apply(frame));
          result = cast == Cast.UNICAST ? Result.ACKNOWLEDGED : result;
        }
      }
      return result;
    }

    @Override
    public int maxFrame() {
      return 114;
    }

    @Override
    public long broadcastMicros() {
      return FRAME_TIME;
    }

    @Override
    public RadioTime radioTime() {
      return new RadioTime(now, 0);
    }

    @Override
    public long now() {
      return now;
    }

    @Override
    public double[] position() {
      return new double[] {10.0 * address, 5, 0};
    }

    @Override
    public void wakeAt(long time) {
      long latest = ++wakeUps;
      at(
          time,
          () -> {
            if (latest == wakeUps) {
              adapter.wake();
            }
          });
    }

    @Override
    public void log(String line) {
      lines.add(line);
    }
  }
}
