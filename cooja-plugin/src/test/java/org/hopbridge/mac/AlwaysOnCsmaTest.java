// SPDX-License-Identifier: BSD-3-Clause

package org.hopbridge.mac;

import static org.hopbridge.mac.TestAir.SECOND;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.hopbridge.mac.TestAir.TestMote;
import org.junit.jupiter.api.Test;

class AlwaysOnCsmaTest {
  private final TestAir air = new TestAir();
  private final TestMote left = air.add(AlwaysOnCsma::new, 1);
  private final TestMote middle = air.add(AlwaysOnCsma::new, 2);
  private final TestMote right = air.add(AlwaysOnCsma::new, 3);

  @Test
  void broadcastIsOneFrameFromRadioThatIsAlwaysOn() {
    middle.mac.send(Mac.EVERYONE, new byte[114], 7);
    air.run(SECOND);
    assertEquals(List.of("7 SENT"), middle.log.results());
    assertEquals(new RadioTime(SECOND, 133 * 32), middle.mac.radioTime());
    assertTrue(left.log.arrivals().get(0) < 7000);
    assertEquals(0.0564, left.mac.radioTime().joules(), 1e-9);
  }

  @Test
  void bystanderOverhearsAndDoesNotAcknowledge() {
    middle.mac.send(1, new byte[] {42}, 7);
    air.run(SECOND);
    assertEquals(List.of("2 UNICAST 2a"), left.log.frames());
    assertEquals(List.of("2 OVERHEARD 2a"), right.log.frames());
    assertEquals(List.of(2, 1), air.transmissions.stream().map(sent -> sent.from()).toList());
  }

  @Test
  void absentNeighborGetsEightAttempts() {
    left.mac.send(3, new byte[1], 7);
    air.run(SECOND);
    assertEquals(List.of("7 UNACKNOWLEDGED"), left.log.results());
    assertEquals(8, air.copiesFrom(left).size());
  }

  @Test
  void hiddenTerminalsEventuallyDeliver() {
    for (int round = 0; round < 100; round++) {
      left.mac.send(2, new byte[114], round);
      right.mac.send(2, new byte[114], round);
      air.run(SECOND);
    }
    assertEquals(200, middle.log.frames().size());
  }

  @Test
  void busyChannelIsCongestionNotBrokenLink() {
    left.radio.signal(-80);
    left.mac.send(2, new byte[1], 7);
    air.run(SECOND);
    assertEquals(List.of("7 CONGESTED"), left.log.results());
    assertEquals(List.of(), air.transmissions);
  }
}
