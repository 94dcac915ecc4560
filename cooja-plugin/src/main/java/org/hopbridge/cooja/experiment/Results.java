// SPDX-License-Identifier: BSD-3-Clause

package org.hopbridge.cooja.experiment;

import static java.util.concurrent.TimeUnit.MICROSECONDS;
import static java.util.stream.Collectors.joining;

import java.io.PrintStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.hopbridge.cooja.Network;
import org.hopbridge.cooja.RadioUse;
import org.hopbridge.host.Ledger;
import org.hopbridge.host.Packet;

/** What an experiment has measured by some time. */
public record Results(Network network, RadioUse radios, long now) {
  /** Returns the results as lines for people to read. */
  public List<String> summary() {
    Ledger ledger = network.ledger();
    List<Packet> sent = ledger.measuredPackets();
    List<Packet> delivered = sent.stream().filter(Packet::isDelivered).toList();
    Map<String, Integer> others = new TreeMap<>();
    for (Packet packet : sent) {
      if (!packet.isDelivered()) {
        others.merge(packet.isLost(now) ? packet.reason() : "under way", 1, Integer::sum);
      }
    }
    int count = delivered.size();
    double delay = delivered.stream().mapToLong(Packet::delay).sum() / 1e3;
    List<String> lines = new ArrayList<>();
    lines.add(line("sent", sent.size()));
    lines.add(line("delivered", count));
    others.forEach((outcome, packets) -> lines.add(line(outcome, packets)));
    lines.add(line("delivery ratio", ratio("%.1f%%", 100.0 * count, sent.size())));
    lines.add(line("delay", ratio("%.0f ms", delay, count)));
    lines.add(line("hops", ratio("%.2f", delivered.stream().mapToLong(Packet::hops).sum(), count)));
    lines.add(line("frames/delivery", ratio("%.1f", ledger.frames(), count)));
    lines.add(line("duty cycle", ratio("%.2f%%", 100.0 * radios.on(), radios.observed())));
    lines.add(line("energy/delivery", ratio("%.1f mJ", 1e3 * radios.joules(), count)));
    if (!network.deaths().isEmpty()) {
      lines.add(line("empty batteries", network.deaths().size()));
    }
    return lines;
  }

  private static String line(String label, Object value) {
    return String.format(Locale.ROOT, "%-16s %s", label, value);
  }

  private static String ratio(String format, double total, long count) {
    return count == 0 ? "-" : String.format(Locale.ROOT, format, total / count);
  }

  /** Writes the lines that the Go package simulator reads. There, nodes are numbered from zero. */
  public void pipe(PrintStream out) {
    Ledger ledger = network.ledger();
    for (Packet packet : ledger.packets()) {
      if (packet.isDelivered()) {
        print(out, "delivered", Stream.of(MICROSECONDS.toNanos(packet.arrivedAt()), packet.hops()));
      } else if (packet.isLost(now)) {
        print(out, "lost", Stream.of(packet.reason()));
      } else {
        print(out, "under-way", Stream.empty());
      }
      List<Integer> route = packet.route();
      if (!route.isEmpty()) {
        print(out, "route", route.stream().map(address -> address - 1));
      }
    }
    print(out, "load", network.addresses().stream().map(ledger::load));
    print(out, "radio", Stream.of(radios.on() / 1e6, radios.observed() / 1e6, radios.joules()));
    print(out, "deaths", network.deaths().stream().map(MICROSECONDS::toNanos));
    // The last value counts duplicates. It is 0, because a host adapter never delivers a packet
    // twice.
    print(out, "totals", Stream.of(ledger.warmUpFrames(), ledger.frames(), ledger.bytes(), 0));
  }

  private static void print(PrintStream out, String word, Stream<?> values) {
    out.println("hopbridge:" + word + values.map(value -> " " + value).collect(joining()));
  }
}
