// SPDX-License-Identifier: BSD-3-Clause

package org.hopbridge.host;

import static org.hopbridge.host.Line.SECOND;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Holds the host adapter to the table of packet outcomes that all three hosts share. */
class OutcomeTest {
  static Stream<Arguments> rows() throws IOException {
    return Files.readAllLines(Path.of("../internal/probe/packet-outcomes.txt")).stream()
        .filter(row -> !row.isEmpty() && !row.startsWith("#"))
        // Cooja gives no packet to a mote that is down. The tests in Cooja have that row.
        .filter(row -> !row.contains("source-down"))
        .flatMap(row -> Stream.of("20 " + row, "300 " + row))
        .map(row -> Arguments.of((Object[]) row.split(" +")));
  }

  @ParameterizedTest
  @MethodSource("rows")
  void endsPacketsAsTheTableSays(
      int bytes, String source, String receiver, String link, String fault, String outcome) {
    Line line = new Line("scripted:source=" + source + ":receiver=" + receiver, 3);
    // Mote 3 is out of mote 1's range. Mote 2 would hear the broadcasts that are meant for it.
    int to = link.equals("broken") ? 3 : 2;
    line.member(5 - to).adapter.stop();
    line.member(1).congested = link.equals("full");
    line.run(5 * SECOND);
    HostAdapter sender = line.member(1).adapter;
    Packet packet = line.send(1, to, bytes);
    if (fault.equals("source-fails")) {
      sender.stop();
    } else if (fault.equals("source-leaves")) {
      sender.leave(() -> {});
    }
    line.run(5 * SECOND);
    if (fault.equals("receiver-fails")) {
      line.member(to).adapter.stop();
    }
    assertEquals(outcome, line.outcomeOf(packet));
  }
}
