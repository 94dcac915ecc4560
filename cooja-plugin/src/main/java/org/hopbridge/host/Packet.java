// SPDX-License-Identifier: BSD-3-Clause

package org.hopbridge.host;

import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A packet that an application sent, and what became of it. Times are in microseconds. */
public final class Packet {
  /** The room that a packet needs for its number and its count of hops. */
  public static final int MIN_BYTES = 6;

  /** Longer than a frame takes from a receiver's radio to its core, where no copy is counted. */
  private static final long LATE_COPY_TIME = 2_000_000;

  /** Identifies a transmitted copy by what its receiver can see. */
  private record Transmission(int from, int hops) {}

  private final int number;
  private final int to;
  private final int length;
  private final long sentAt;

  private int copies;
  private long lastSeenAt;
  private String lastReason = "not-received";
  private long arrivedAt = -1;
  private int hops;

  // Routes are kept here, since in the packet's bytes they would change its length.
  private Map<Transmission, Trail> transmissions;
  private Trail route;

  Packet(int number, int to, int length, long sentAt) {
    this.number = number;
    this.to = to;
    this.length = length;
    this.sentAt = sentAt;
  }

  /** Returns its place among the simulation's packets, from 1 up. */
  public int number() {
    return number;
  }

  int to() {
    return to;
  }

  int length() {
    return length;
  }

  /** Returns when the application sent it. */
  public long sentAt() {
    return sentAt;
  }

  /** Returns whether a copy has reached the destination's application. */
  public boolean isDelivered() {
    return arrivedAt >= 0;
  }

  /** Returns when the first copy arrived. */
  public long arrivedAt() {
    return arrivedAt;
  }

  /** Returns how long the first copy took. */
  public long delay() {
    return arrivedAt - sentAt;
  }

  /** Returns how many links the first copy crossed. */
  public int hops() {
    return hops;
  }

  /** Returns whether no copy has arrived, and none is left. */
  public boolean isLost(long now) {
    return !isDelivered() && copies == 0 && now - lastSeenAt >= LATE_COPY_TIME;
  }

  /** Returns the last reason for which a mote dropped a copy. */
  public String reason() {
    return lastReason;
  }

  /**
   * Returns the addresses that a watched packet has visited, and none for other packets. The route
   * is that of the copy that arrived, or else of the last copy that was sent or dropped.
   */
  public List<Integer> route() {
    return route == null ? List.of() : route.addresses();
  }

  /** Begins to keep the route, and returns its first step. */
  Trail watchFrom(int source) {
    transmissions = new HashMap<>();
    route = new Trail(source, null);
    return route;
  }

  /** Makes a copy's trail the packet's route, unless the packet has been delivered. */
  void follow(Trail trail) {
    if (trail != null && !isDelivered()) {
      route = trail;
    }
  }

  void noteTransmission(Trail trail, int hopsSoFar) {
    if (trail != null) {
      transmissions.put(new Transmission(trail.address(), hopsSoFar), trail);
      follow(trail);
    }
  }

  /** Returns the trail of a copy that one mote has heard from another, or null if unwatched. */
  Trail trailOfHeard(int from, int hopsBefore, int receiver) {
    return transmissions == null
        ? null
        : new Trail(receiver, transmissions.get(new Transmission(from, hopsBefore)));
  }

  void hold() {
    copies++;
  }

  /** Ends a copy. The reason is empty if the mote did not give up on it. */
  void release(long now, String reason) {
    copies--;
    lastSeenAt = now;
    if (!reason.isEmpty()) {
      lastReason = reason;
    }
  }

  /** Returns false for a duplicate. */
  boolean arrive(long now, int hopsTaken) {
    if (isDelivered()) {
      return false;
    }
    arrivedAt = now;
    hops = hopsTaken;
    return true;
  }
}
