// SPDX-License-Identifier: BSD-3-Clause

package org.hopbridge.cooja.experiment;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import org.hopbridge.cooja.Quantity;
import org.hopbridge.cooja.Settings;
import org.hopbridge.core.HopbridgeException;
import org.hopbridge.host.Packet;
import org.jdom2.Element;

/**
 * What an experiment does, as its .csc file says. Times are in microseconds, and the lists are in
 * order of time.
 *
 * @param deadline when to stop even if packets are still in transit
 */
public record Plan(
    long trafficStart,
    long trafficEnd,
    long deadline,
    List<Send> sends,
    List<Move> moves,
    List<Interest> interests,
    Conditions conditions) {
  public static final Plan ENDLESS =
      new Plan(
          0, Long.MAX_VALUE, Long.MAX_VALUE, List.of(), List.of(), List.of(), new Conditions());

  /** One packet. */
  record Send(long at, int from, int to, int bytes, boolean watched) {}

  /**
   * Movement in a straight line, until the mote's next move. Both vectors have x, y and z.
   *
   * @param jumps whether the move begins exactly at its time, instead of at the next mobility step
   */
  record Move(long at, int mote, double[] from, double[] velocity, boolean jumps) {}

  /** The interest that the sink announces from a time on. */
  record Interest(long at, int mote, String text) {}

  private record Period(long start, long end, long deadline) {}

  public boolean isEndless() {
    return deadline == ENDLESS.deadline;
  }

  public static Plan read(Collection<Element> elements) {
    var period = new Period(ENDLESS.trafficStart, ENDLESS.trafficEnd, ENDLESS.deadline);
    List<Send> sends = new ArrayList<>();
    List<Move> moves = new ArrayList<>();
    List<Interest> interests = new ArrayList<>();
    Conditions conditions = new Conditions();
    for (Element element : elements) {
      Attributes attributes = new Attributes(element);
      switch (element.getName()) {
        case "traffic" -> period = readPeriod(attributes);
        case "packet" -> sends.add(readSend(attributes));
        case "move" -> moves.add(readMove(attributes));
        case "interest" -> interests.add(readInterest(attributes));
        default -> {
          boolean known = conditions.read(element);
          if (!known) {
            throw new HopbridgeException(
                "an experiment has no <" + element.getName() + ">: use traffic, packet, move, "
                    + "interest, " + Conditions.ELEMENTS);
          }
        }
      }
    }
    sends.sort(Comparator.comparingLong(Send::at));
    moves.sort(Comparator.comparingLong(Move::at));
    interests.sort(Comparator.comparingLong(Interest::at));
    for (Send send : sends) {
      if (send.at() > period.end) {
        throw new HopbridgeException(
            "the <packet> at " + Quantity.seconds(send.at())
                + " s is after the end of <traffic>: send it earlier, or end the traffic later");
      }
    }
    return new Plan(period.start, period.end, period.deadline, sends, moves, interests, conditions);
  }

  private static Period readPeriod(Attributes attributes) {
    var period =
        new Period(attributes.time("start"), attributes.time("end"), attributes.time("deadline"));
    if (period.start >= period.end || period.end > period.deadline) {
      throw new HopbridgeException(
          "the times of <traffic> are out of order: they must satisfy start < end <= deadline");
    }
    return period;
  }

  private static Interest readInterest(Attributes attributes) {
    return new Interest(
        attributes.time("at"), attributes.mote("mote"), attributes.element().getTextTrim());
  }

  private static Move readMove(Attributes attributes) {
    return new Move(
        attributes.time("at"),
        attributes.mote("mote"),
        attributes.vector(""),
        attributes.vector("v"),
        attributes.flag("jump"));
  }

  private static Send readSend(Attributes attributes) {
    int bytes = attributes.integer("bytes", Packet.MIN_BYTES, Settings.MAX_BYTES);
    var send =
        new Send(
            attributes.time("at"),
            attributes.mote("from"),
            attributes.mote("to"),
            bytes,
            attributes.flag("watched"));
    if (send.from == send.to) {
      throw new HopbridgeException(
          "a <packet> goes from mote " + send.from + " to itself: send it to another");
    }
    return send;
  }
}
