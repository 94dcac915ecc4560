// SPDX-License-Identifier: BSD-3-Clause

package org.hopbridge.cooja.experiment;

import java.util.ArrayDeque;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.TreeMap;
import org.contikios.cooja.Mote;
import org.contikios.cooja.Simulation;
import org.hopbridge.cooja.Quantity;
import org.hopbridge.cooja.SimulationTimer;

/** Moves motes as planned, in steps, because the medium recomputes all links after each move. */
final class Mobility {
  private static final long STEP = Quantity.SECOND / 10;

  private final Simulation simulation;
  private final Queue<Plan.Move> futureMoves;
  private final Queue<Plan.Move> futureJumps;
  private final Map<Integer, Plan.Move> current = new TreeMap<>();
  private final SimulationTimer next;

  Mobility(Simulation simulation, List<Plan.Move> moves) {
    this.simulation = simulation;
    futureMoves = new ArrayDeque<>(moves);
    futureJumps = new ArrayDeque<>(moves.stream().filter(Plan.Move::jumps).toList());
    next = new SimulationTimer(simulation, this::step);
    step();
  }

  void stop() {
    next.cancel();
  }

  /** Applies the jumps that are due now, even if their timer has not fired yet. */
  void catchUp() {
    if (!futureJumps.isEmpty() && futureJumps.peek().at() <= simulation.getSimulationTime()) {
      step();
    }
  }

  private void step() {
    long now = simulation.getSimulationTime();
    while (!futureMoves.isEmpty() && futureMoves.peek().at() <= now) {
      Plan.Move move = futureMoves.remove();
      current.put(move.mote(), move);
      if (move.jumps()) {
        futureJumps.remove();
      }
    }
    for (Mote mote : simulation.getMotes()) {
      Plan.Move move = current.get(mote.getID());
      if (move != null) {
        place(mote, move, (double) (now - move.at()) / Quantity.SECOND);
      }
    }
    current.values().removeIf(Mobility::standsStill);
    if (!current.isEmpty()) {
      next.set(futureJumps.isEmpty() ? now + STEP : Math.min(now + STEP, futureJumps.peek().at()));
    } else if (!futureMoves.isEmpty()) {
      next.set(futureMoves.peek().at());
    }
  }

  private static boolean standsStill(Plan.Move move) {
    return move.velocity()[0] == 0 && move.velocity()[1] == 0 && move.velocity()[2] == 0;
  }

  private static void place(Mote mote, Plan.Move move, double seconds) {
    double[] at = move.from().clone();
    for (int axis = 0; axis < at.length; axis++) {
      at[axis] += move.velocity()[axis] * seconds;
    }
    mote.getInterfaces().getPosition().setCoordinates(at[0], at[1], at[2]);
  }
}
