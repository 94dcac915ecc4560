// SPDX-License-Identifier: BSD-3-Clause

package org.hopbridge.cooja.radio;

import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Queue;
import java.util.Set;

/** The state of the links in a {@link LinkMedium}. Queries must come in order of time. */
public final class Links {
  /** Two motes' IDs, in either order. */
  public record Pair(int a, int b) {
    /** Puts the lower ID first. */
    public Pair {
      int lower = Math.min(a, b);
      b = Math.max(a, b);
      a = lower;
    }

    // A record's default hash is 31a + b, which many pairs of small IDs share.
    @Override
    public int hashCode() {
      return (a << Short.SIZE | b) * 0x9e3779b1;
    }

    @Override
    public boolean equals(Object other) {
      return other instanceof Pair pair && pair.a == a && pair.b == b;
    }
  }

  /** Stops or restores all signals between two motes, from a time in microseconds. */
  public record Blockage(long at, Pair pair, boolean blocked) {}

  private final Set<Pair> graph;
  private final Queue<Blockage> futureBlockages = new ArrayDeque<>();
  private final Set<Pair> blocked = new HashSet<>();
  private final double loss;

  /**
   * Makes links that nothing blocks yet.
   *
   * @param graph the only pairs that hear or interfere with each other, or null to use distances
   * @param loss the probability that one receiver misses one transmission
   */
  public Links(Set<Pair> graph, List<Blockage> blockages, double loss) {
    this.graph = graph;
    this.loss = loss;
    blockages.stream()
        .sorted(Comparator.comparingLong(Blockage::at))
        .forEachOrdered(futureBlockages::add);
  }

  boolean isGraph() {
    return graph != null;
  }

  double loss() {
    return loss;
  }

  /** Returns whether the graph or a blockage separates two motes. Distance is not considered. */
  boolean separates(int a, int b, long now) {
    while (!futureBlockages.isEmpty() && futureBlockages.peek().at() <= now) {
      Blockage change = futureBlockages.remove();
      if (change.blocked()) {
        blocked.add(change.pair());
      } else {
        blocked.remove(change.pair());
      }
    }
    Pair pair = new Pair(a, b);
    return (graph != null && !graph.contains(pair)) || blocked.contains(pair);
  }
}
