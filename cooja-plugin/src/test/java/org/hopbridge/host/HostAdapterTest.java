// SPDX-License-Identifier: BSD-3-Clause

package org.hopbridge.host;

import static org.hopbridge.host.Line.SECOND;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assertions.fail;

import java.util.List;
import java.util.Random;
import org.hopbridge.core.HopbridgeException;
import org.hopbridge.mac.Mac;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class HostAdapterTest {
  @ParameterizedTest
  @ValueSource(strings = {"vrr", "gpsr", "flood"})
  void carriesEverySizeOfPacketOverThreeHops(String protocol) {
    Line line = new Line(protocol, 4);
    line.run(60 * SECOND);
    // These put the end of the first and the second fragment at every place in a packet.
    for (int bytes = Packet.MIN_BYTES; bytes <= 800; bytes += bytes < 240 ? 1 : 140) {
      Packet packet = line.send(1, 4, bytes);
      assertEquals("delivered", line.outcomeOf(packet), bytes + " bytes");
      assertEquals(3, packet.hops(), bytes + " bytes");
    }
  }

  @Test
  void measuresAndLogsOnePacket() {
    Line line = new Line("echo", 2);
    line.ledger.setTrafficPeriod(SECOND, 2 * SECOND);
    line.run(SECOND);
    Packet packet = line.send(1, 2, 20);
    assertEquals("delivered", line.outcomeOf(packet));
    assertEquals(Line.FRAME_TIME, packet.delay());
    assertEquals(2, line.ledger.warmUpFrames());
    assertEquals(1, line.ledger.frames());
    // Our byte, the library's byte, "data", and the packet.
    assertEquals(1 + 1 + 4 + 20, line.ledger.bytes());
    assertEquals(List.of("sent packet 1 to 2"), line.member(1).lines);
    assertEquals(List.of("received packet 1 after 1 ms and 1 hop"), line.member(2).lines);
  }

  @Test
  void countsOnlyDataAfterTheTraffic() {
    Line line = new Line("echo", 2);
    line.ledger.setTrafficPeriod(0, 1);
    line.run(SECOND);
    line.send(1, 2, 20);
    assertEquals(1, line.ledger.frames());
  }

  @Test
  void tellsTheCoreWhatTheMacReports() {
    Line line = new Line("echo", 3);
    line.outcomeOf(line.send(2, 3, 20));
    String sender = line.member(2).adapter.describe();
    assertTrue(sender.contains("at (20, 5, 0)") && sender.contains("at (30, 5, 0)"), sender);
    assertTrue(sender.contains(": acknowledged \"data\" and 0 bytes to"), sender);
    assertTrue(sender.contains("broadcast \"hello\" and 0 bytes from"), sender);
    assertTrue(line.member(3).adapter.describe().contains("unicast \"data\" and 20 bytes"));
    assertTrue(line.member(1).adapter.describe().contains("overheard \"data\" and 20 bytes"));
  }

  @Test
  void givesTheApplicationOneCopy() {
    Line line = new Line("flood", 2);
    line.noise =
        frame -> {
          line.member(2).listener.heard(1, Mac.Cast.BROADCAST, frame);
          return frame;
        };
    assertEquals("delivered", line.outcomeOf(line.send(1, 2, 20)));
    assertEquals(1, line.member(2).lines.size());
  }

  @ParameterizedTest
  @ValueSource(ints = {20, 300})
  void givesEveryLossItsReason(int bytes) {
    Line line = new Line("echo", 3);
    assertEquals("link-failed", line.outcomeOf(line.send(1, 3, bytes)));
    assertEquals("too-long", line.outcomeOf(line.send(1, 2, 2000)));

    line.member(2).congested = true;
    assertEquals("queue-full", line.outcomeOf(line.send(2, 3, bytes)));

    Packet forgotten = line.send(1, 3, bytes);
    line.member(1).adapter.restart();
    assertEquals("node-down", line.outcomeOf(forgotten));

    line.member(3).stalled = true;
    Packet queued = line.send(3, 2, bytes);
    assertEquals("under-way", line.outcomeOf(queued));
    line.member(3).adapter.stop();
    assertEquals("node-down", line.outcomeOf(queued));
  }

  @ParameterizedTest
  @ValueSource(ints = {20, 300})
  void losesWhatItAcknowledgesWhileLeaving(int bytes) {
    Line line = new Line("echo", 2);
    line.run(SECOND);
    line.member(2).stalled = true;
    line.send(2, 1, 20);
    line.member(2).adapter.leave(() -> fail("its last frame has not gone out"));
    Packet packet = line.member(1).adapter.originate(2, line.member(2).position(), bytes, true);
    assertEquals("node-down", line.outcomeOf(packet));
    assertEquals(List.of(1, 2), packet.route());
  }

  @Test
  void losesBroadcastsThatNobodyHears() {
    Line line = new Line("flood", 2);
    line.member(2).adapter.stop();
    assertEquals("not-received", line.outcomeOf(line.send(1, 2, 20)));
  }

  @Test
  void restartForgetsTheTables() {
    Line line = new Line("echo", 2);
    line.run(SECOND);
    assertTrue(line.member(1).adapter.describe().contains("hello"));
    line.member(1).adapter.restart();
    assertFalse(line.member(1).adapter.describe().contains("hello"));
  }

  @Test
  void neverCountsDamagedBytesAsDelivered() {
    Line line = new Line("echo", 2);
    line.run(SECOND);
    line.noise =
        frame -> {
          frame[frame.length - 1]++;
          return frame;
        };
    Packet packet = line.send(1, 2, 300);
    assertThrows(HopbridgeException.class, () -> line.run(SECOND));
    assertFalse(packet.isDelivered());
  }

  @Test
  void countsForeignFramesAndGoesOn() {
    Line line = new Line("flood", 2);
    Random random = new Random(1);
    for (int i = 0; i < 2000; i++) {
      byte[] frame = new byte[random.nextInt(115)];
      random.nextBytes(frame);
      line.member(2).listener.heard(1, Mac.Cast.BROADCAST, frame);
    }
    assertFalse(line.member(2).adapter.describe().contains(", 0 malformed"));
    assertEquals("delivered", line.outcomeOf(line.send(1, 2, 20)));
  }

  @ParameterizedTest
  @CsvSource({
    "panic,      a fault on purpose",
    "nil,        nil pointer",
    "ends-twice, payload",
    "spins,      time stands still"
  })
  void stopsAtBugsAndSaysWhere(String fault, String cause) {
    Line line = new Line("faulty:fault=" + fault, 2);
    line.run(SECOND);
    String message =
        assertThrows(HopbridgeException.class, () -> line.outcomeOf(line.send(1, 2, 20)))
            .getMessage();
    assertTrue(message.startsWith("mote 1 at 1.000 s: ") && message.contains(cause), message);
  }
}
