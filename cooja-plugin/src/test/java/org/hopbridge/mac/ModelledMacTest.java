// SPDX-License-Identifier: BSD-3-Clause

package org.hopbridge.mac;

import static org.hopbridge.mac.TestAir.SECOND;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.hopbridge.mac.TestAir.Kind;
import org.hopbridge.mac.TestAir.TestMote;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Tests the contract of {@link Mac} on both models. */
class ModelledMacTest {
  private final TestAir air = new TestAir();

  static List<Named<Kind>> kinds() {
    return List.of(Named.of("ContikiMAC", ContikiMac::new), Named.of("CSMA", AlwaysOnCsma::new));
  }

  @ParameterizedTest
  @MethodSource("kinds")
  void everyLengthArrivesOnceAndUnpadded(Kind kind) {
    TestMote sender = air.add(kind, 1);
    TestMote receiver = air.add(kind, 50_000);
    List<String> frames = new ArrayList<>();
    List<String> results = new ArrayList<>();
    for (int length = 1; length <= sender.mac.maxFrame(); length++) {
      byte[] frame = new byte[length];
      new Random(length).nextBytes(frame);
      sender.mac.send(2, frame, length);
      air.run(SECOND);
      frames.add(Recorder.describe(1, Mac.Cast.UNICAST, frame));
      results.add(length + " ACKNOWLEDGED");
    }
    assertEquals(frames, receiver.log.frames());
    assertEquals(results, sender.log.results());
    assertEquals(
        127, air.transmissions.stream().mapToInt(t -> t.frame().bytes().length).max().orElse(0));
  }

  @ParameterizedTest
  @MethodSource("kinds")
  void lostAcksMakeNoDuplicates(Kind kind) {
    TestMote sender = air.add(kind, 1);
    TestMote receiver = air.add(kind, 50_000);
    air.loses = AirFrame::isAck;
    sender.mac.send(2, new byte[] {42}, 7);
    air.run(5 * SECOND);
    assertTrue(air.transmissions.stream().filter(t -> t.frame().isAck()).count() > 1);
    assertEquals(List.of("1 UNICAST 2a"), receiver.log.frames());
  }

  @ParameterizedTest
  @MethodSource("kinds")
  void theSeventeenthFrameIsRefusedAfterTheCall(Kind kind) {
    TestMote sender = air.add(kind, 1);
    for (int token = 1; token <= 17; token++) {
      sender.mac.send(2 + token % 2, new byte[1], token);
    }
    assertEquals(List.of(), sender.log.results());
    air.run(0);
    assertEquals(List.of("17 CONGESTED"), sender.log.results());
  }

  @ParameterizedTest
  @MethodSource("kinds")
  void stoppingEndsReportsAndRadioOnTime(Kind kind) {
    TestMote sender = air.add(kind, 1);
    sender.mac.send(9, new byte[100], 7);
    while (air.transmissions.isEmpty()) {
      air.run(100);
    }
    sender.mac.stop();
    RadioTime atStop = sender.mac.radioTime();
    air.run(5 * SECOND);
    assertEquals(atStop, sender.mac.radioTime());
    assertEquals(1, air.transmissions.size());
    assertEquals(List.of(), sender.log.results());
  }

  @ParameterizedTest
  @MethodSource("kinds")
  void refusesWhatNoFrameCanHold(Kind kind) {
    Mac mac = air.add(kind, 1).mac;
    assertThrows(IllegalArgumentException.class, () -> mac.send(2, new byte[0], 0));
    assertThrows(IllegalArgumentException.class, () -> mac.send(2, new byte[115], 0));
    assertThrows(IllegalArgumentException.class, () -> mac.send(0, new byte[1], 0));
    assertThrows(IllegalArgumentException.class, () -> mac.send(0x10000, new byte[1], 0));
    assertThrows(IllegalArgumentException.class, () -> kind.make(Mac.EVERYONE, air, null, 0));
  }

  @ParameterizedTest
  @MethodSource("kinds")
  void overloadEndsEveryFrameOnceAndFollowsTheSeed(Kind kind) {
    assertEquals(overload(kind, 1), overload(kind, 1));
    assertNotEquals(overload(kind, 1), overload(kind, 2));
  }

  private static List<Long> overload(Kind kind, long seed) {
    final int frames = 3000;
    TestAir crowded = new TestAir();
    Random random = new Random(seed);
    List<TestMote> line =
        IntStream.range(0, 5).mapToObj(i -> crowded.add(kind, random.nextLong())).toList();
    for (int token = 0; token < frames; token++) {
      TestMote from = line.get(random.nextInt(line.size()));
      int to = random.nextInt(8) == 0 ? Mac.EVERYONE : 1 + random.nextInt(line.size());
      from.mac.send(to, new byte[1 + random.nextInt(114)], token);
      crowded.run(random.nextInt((int) from.mac.broadcastMicros() / 2));
    }
    crowded.run(300 * SECOND);
    assertEquals(
        IntStream.range(0, frames).boxed().toList(),
        line.stream()
            .flatMap(mote -> mote.log.results().stream())
            .map(result -> Integer.valueOf(result.substring(0, result.indexOf(' '))))
            .sorted()
            .toList());
    return line.get(2).log.arrivals();
  }
}
