// SPDX-License-Identifier: BSD-3-Clause

package org.hopbridge.host;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A simulation's account of its packets and frames. No protocol sees it. */
public final class Ledger {
  private final List<Packet> packets = new ArrayList<>();
  private final Map<Integer, Long> load = new HashMap<>();
  private long trafficStart;
  private long trafficEnd = Long.MAX_VALUE;
  private long warmUpFrames;
  private long frames;
  private long bytes;

  /** Sets the period whose frames count, in microseconds. At first that is all time. */
  public void setTrafficPeriod(long start, long end) {
    trafficStart = start;
    trafficEnd = end;
  }

  /** Returns whether a time is in the period whose frames count. */
  public boolean isTrafficPeriod(long now) {
    return now >= trafficStart && now < trafficEnd;
  }

  /** Enters a watched packet that its source could not send. */
  public Packet refuseWatched(int from, int to, long now, String reason) {
    Packet packet = refuse(to, now, reason);
    packet.watchFrom(from);
    return packet;
  }

  /** Enters a packet that could not even be given to a mote. */
  public Packet refuse(int to, long now, String reason) {
    Packet packet = open(to, Packet.MIN_BYTES, now);
    packet.hold();
    packet.release(now, reason);
    return packet;
  }

  Packet open(int to, int length, long now) {
    Packet packet = new Packet(packets.size() + 1, to, length, now);
    packets.add(packet);
    return packet;
  }

  /** Returns null if no packet has the number. */
  Packet find(int number) {
    return number >= 1 && number <= packets.size() ? packets.get(number - 1) : null;
  }

  void countFrame(int sender, long now, int length, boolean carriesData) {
    if (now < trafficStart) {
      warmUpFrames++;
    } else if (now < trafficEnd || carriesData) {
      frames++;
      load.merge(sender, 1L, Long::sum);
      bytes += length;
    }
  }

  /** Returns the packets in the order in which they were sent. */
  public List<Packet> packets() {
    return Collections.unmodifiableList(packets);
  }

  /** Returns the packets without those of the learning period, before the measured traffic. */
  public List<Packet> measuredPackets() {
    return packets.stream().filter(packet -> packet.sentAt() >= trafficStart).toList();
  }

  /** Returns how many frames were handed to a MAC before the traffic. */
  public long warmUpFrames() {
    return warmUpFrames;
  }

  /** Returns how many frames were handed to a MAC during the traffic, or with its packets later. */
  public long frames() {
    return frames;
  }

  /** Returns one mote's part of the {@link #frames}. */
  public long load(int address) {
    return load.getOrDefault(address, 0L);
  }

  /** Returns the bytes in {@link #frames}, without the MAC's own. */
  public long bytes() {
    return bytes;
  }
}
