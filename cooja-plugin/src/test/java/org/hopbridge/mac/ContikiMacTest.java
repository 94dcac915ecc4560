// SPDX-License-Identifier: BSD-3-Clause

package org.hopbridge.mac;

import static org.hopbridge.mac.TestAir.SECOND;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.hopbridge.mac.TestAir.TestMote;
import org.junit.jupiter.api.Test;

/** A seed below 125,000 is the time of the mote's first channel check, in microseconds. */
class ContikiMacTest {
  private final TestAir air = new TestAir();
  private final TestMote first = air.add(ContikiMac::new, 30_000);
  private final TestMote second = air.add(ContikiMac::new, 100_000);

  private static void assertBetween(long low, long high, long value) {
    assertTrue(low <= value && value <= high, value + " is not from " + low + " to " + high);
  }

  /** Returns how long each of the first mote's strobes took, from first to last copy. */
  private List<Long> strobes() {
    List<Long> lengths = new ArrayList<>();
    long start = 0;
    long last = -SECOND;
    for (long copy : air.copiesFrom(first)) {
      if (copy - last > 10_000) {
        lengths.add(0L);
        start = copy;
      }
      lengths.set(lengths.size() - 1, copy - start);
      last = copy;
    }
    return lengths;
  }

  @Test
  void idleChecksTakeRadioTimeAndNoEvents() {
    air.run(100 * SECOND);
    assertEquals(0, air.eventsScheduled());
    assertEquals(new RadioTime(100 * 8 * 2 * 422, 0), first.mac.radioTime());
  }

  @Test
  void readingTheOnTimeDoesNotChangeIt() {
    for (int i = 0; i < 1000; i++) {
      air.run(1000);
      first.mac.radioTime();
    }
    assertEquals(second.mac.radioTime(), first.mac.radioTime());
  }

  @Test
  void broadcastFillsTheCycleAndIsHeardOnce() {
    int missed = 0;
    for (long phase = 1; phase < SkyTiming.CYCLE; phase += 25) {
      TestAir pair = new TestAir();
      TestMote sender = pair.add(ContikiMac::new, 30_000);
      TestMote receiver = pair.add(ContikiMac::new, phase);
      sender.mac.send(Mac.EVERYONE, new byte[] {42}, 7);
      pair.run(SECOND);
      assertBetween(0, 1, receiver.log.frames().size());
      missed += 1 - receiver.log.frames().size();
      assertEquals(List.of("7 SENT"), sender.log.results());
      assertBetween(46, 47, pair.copiesFrom(sender).size());
    }
    // A few of the 5000 phases miss the broadcast: one channel check comes just before the first
    // copy, and the next check comes during the last copy.
    assertBetween(0, 10, missed);
  }

  @Test
  void phaseLockShortensTheSecondStrobe() {
    first.mac.send(2, new byte[1], 1);
    air.run(SECOND);
    first.mac.send(2, new byte[1], 2);
    air.run(SECOND);
    assertEquals(List.of("1 ACKNOWLEDGED", "2 ACKNOWLEDGED"), first.log.results());
    assertBetween(85_000, 95_000, strobes().get(0));
    assertBetween(5_000, 12_000, strobes().get(1));
  }

  @Test
  void absentNeighborGetsThreeFullStrobes() {
    first.mac.send(9, new byte[1], 7);
    air.run(5 * SECOND);
    assertEquals(List.of("7 UNACKNOWLEDGED"), first.log.results());
    assertEquals(3, strobes().size());
    strobes().forEach(length -> assertBetween(123_000, 128_000, length));
  }

  @Test
  void phaseOfSilentNeighborIsForgotten() {
    first.mac.send(2, new byte[1], 0);
    air.run(SECOND);
    second.mac.stop();
    air.transmissions.clear();
    for (int frame = 0; frame < 6; frame++) {
      first.mac.send(2, new byte[1], 0);
      air.run(2 * SECOND);
    }
    List<Boolean> expected = new ArrayList<>(Collections.nCopies(16, false));
    expected.addAll(List.of(true, true));
    assertEquals(expected, strobes().stream().map(length -> length > 17_000).toList());
  }

  @Test
  void framesQueuedTogetherGoInOneBurst() {
    first.mac.send(Mac.EVERYONE, new byte[1], 0);
    for (int token = 1; token <= 3; token++) {
      first.mac.send(2, new byte[60], token);
    }
    air.run(SECOND);
    List<Long> arrivals = second.log.arrivals();
    assertEquals(4, arrivals.size());
    assertBetween(10_000, 14_000, arrivals.get(3) - arrivals.get(1));
  }

  @Test
  void receiverSleepsWhenTheRestOfBurstDoesNotCome() {
    first.mac.send(Mac.EVERYONE, new byte[1], 0);
    first.mac.send(2, new byte[60], 1);
    first.mac.send(2, new byte[60], 2);
    while (first.log.results().size() < 2) {
      air.run(100);
    }
    first.mac.stop();
    RadioTime before = second.mac.radioTime();
    air.run(100_000);
    assertBetween(19_000, 31_250, second.mac.radioTime().since(before).onMicros());
  }

  @Test
  void noiseKeepsTheRadioOnForSixMillisecondsOfEachCycle() {
    first.radio.signal(-80);
    air.run(SECOND);
    assertBetween(8 * 6100, 8 * 6300, first.mac.radioTime().onMicros());
  }

  @Test
  void silenceEndsListeningSooner() {
    first.radio.signal(-80);
    air.run(30_010);
    first.radio.signal(-100);
    air.run(90_000);
    assertBetween(3500, 4000, first.mac.radioTime().onMicros());
  }

  @Test
  void busyChannelUsesUpNoAttempts() {
    first.radio.signal(-80);
    first.mac.send(2, new byte[1], 7);
    air.run(10 * SECOND);
    assertEquals(List.of(), air.transmissions);
    first.radio.signal(-100);
    air.run(SECOND);
    assertEquals(List.of("7 ACKNOWLEDGED"), first.log.results());
  }

  @Test
  void hiddenTerminalsCollide() {
    TestMote third = air.add(ContikiMac::new, 60_000);
    first.mac.send(Mac.EVERYONE, new byte[100], 1);
    third.mac.send(Mac.EVERYONE, new byte[100], 2);
    air.run(SECOND);
    assertEquals(List.of("2 SENT"), third.log.results());
    assertEquals(List.of(), second.log.frames());
  }

  @Test
  void eightNeighborsHaveQueuesOfEight() {
    for (int token = 1; token <= 9; token++) {
      first.mac.send(10 + token, new byte[1], token);
      second.mac.send(10, new byte[1], token);
    }
    air.run(SECOND / 2);
    assertEquals(List.of("9 CONGESTED"), first.log.results());
    assertEquals(List.of("9 CONGESTED"), second.log.results());
  }
}
