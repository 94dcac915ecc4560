// SPDX-License-Identifier: BSD-3-Clause

package org.hopbridge.cooja.experiment;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.hopbridge.cooja.radio.Links;
import org.hopbridge.core.HopbridgeException;
import org.jdom2.Element;

/**
 * The part of a {@link Plan} that describes faults: failures, batteries, position errors, and
 * links.
 */
public final class Conditions {
  static final String ELEMENTS =
      "fail, leave, start, battery, offset, unplaced, links, block, unblock or loss";

  private static final long MAX_JOULES = 1_000_000_000_000L;

  /** The ways in which a mote goes up or down. */
  public enum Kind {
    START,
    LEAVE,
    FAIL
  }

  /** A mote goes up or down, at a time in microseconds. */
  public record Change(long at, int mote, Kind kind) {}

  private final List<Change> changes = new ArrayList<>();
  private final Set<Integer> initiallyDown = new HashSet<>();
  private final Map<Integer, double[]> offsets = new HashMap<>();
  private final Set<Integer> unplaced = new HashSet<>();
  private final List<Links.Blockage> blockages = new ArrayList<>();
  private Set<Links.Pair> graph;
  private double loss;
  private double battery = Double.POSITIVE_INFINITY;

  /** Reads one element. Returns false if it is not one of the {@link #ELEMENTS}. */
  boolean read(Element element) {
    Attributes attributes = new Attributes(element);
    switch (element.getName()) {
      case "start" -> readChange(attributes, Kind.START);
      case "leave" -> readChange(attributes, Kind.LEAVE);
      case "fail" -> readChange(attributes, Kind.FAIL);
      case "battery" -> battery = attributes.number("joules", MAX_JOULES);
      case "offset" -> offsets.put(attributes.mote("mote"), attributes.vector(""));
      case "unplaced" -> unplaced.add(attributes.mote("mote"));
      case "links" -> readGraph(element);
      case "block" -> readBlockage(attributes, true);
      case "unblock" -> readBlockage(attributes, false);
      case "loss" -> loss = attributes.number("chance", 1);
      default -> {
        return false;
      }
    }
    return true;
  }

  private void readChange(Attributes attributes, Kind kind) {
    var change = new Change(attributes.time("at"), attributes.mote("mote"), kind);
    if (change.at() > 0) {
      changes.add(change);
    } else if (kind == Kind.START) {
      initiallyDown.remove(change.mote());
    } else {
      initiallyDown.add(change.mote());
    }
  }

  private void readBlockage(Attributes attributes, boolean blocked) {
    blockages.add(new Links.Blockage(attributes.time("at"), attributes.pair(), blocked));
  }

  private void readGraph(Element links) {
    if (graph == null) {
      graph = new HashSet<>();
    }
    for (Element link : links.getChildren()) {
      if (!link.getName().equals("link")) {
        throw new HopbridgeException("<links> cannot contain <" + link.getName() + ">: use <link>");
      }
      graph.add(new Attributes(link).pair());
    }
  }

  /** Returns whether any condition affects how the motes first start. */
  boolean affectsMotes() {
    return Double.isFinite(battery)
        || !initiallyDown.isEmpty()
        || !offsets.isEmpty()
        || !unplaced.isEmpty();
  }

  public boolean affectsMedium() {
    return graph != null || loss > 0 || !blockages.isEmpty();
  }

  Links links() {
    return new Links(graph, blockages, loss);
  }

  /** Returns the changes after time zero, in order of time. */
  List<Change> changes() {
    return changes.stream().sorted(Comparator.comparingLong(Change::at)).toList();
  }

  public boolean isInitiallyDown(int mote) {
    return initiallyDown.contains(mote);
  }

  /** Returns each mote's initial energy, in joules. */
  public double battery() {
    return battery;
  }

  /** Returns a mote's position with its error, or an empty array if it has no position. */
  public double[] withError(int mote, double[] real) {
    if (unplaced.contains(mote)) {
      return new double[0];
    }
    double[] offset = offsets.get(mote);
    return offset == null
        ? real
        : new double[] {real[0] + offset[0], real[1] + offset[1], real[2] + offset[2]};
  }
}
