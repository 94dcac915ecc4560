// SPDX-License-Identifier: BSD-3-Clause

package org.hopbridge.mac;

import static org.hopbridge.mac.TestAir.SECOND;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The bytes on the serial line, which firmware/modem.c has to agree with. */
class ModemMacTest {
  private final TestAir clock = new TestAir();
  private final Recorder log = new Recorder(clock::now);
  private final Line line = new Line();
  private final Mac mac = new ModemMac(5, clock, line, 0x1234);

  private static final class Line implements ModemMac.Device {
    private final List<String> written = new ArrayList<>();
    private Consumer<Byte> reader;
    private long bootAt = 20 * SECOND;

    @Override
    public void open(Consumer<Byte> newReader) {
      reader = newReader;
    }

    @Override
    public void close() {}

    @Override
    public void write(byte[] bytes) {
      written.add(HexFormat.of().formatHex(bytes));
    }

    @Override
    public long microsUntilBoot() {
      return bootAt;
    }

    @Override
    public void delayBoot(long micros) {
      bootAt += micros;
    }

    @Override
    public RadioTime radioTime() {
      return new RadioTime(0, 0);
    }
  }

  private void moteWrites(byte[] bytes) {
    for (byte b : bytes) {
      line.reader.accept(b);
    }
    clock.run(0);
  }

  private void moteWrites(String hex) {
    moteWrites(HexFormat.of().parseHex(hex));
  }

  private void moteBoots() {
    moteWrites("Text\n\300Ghopbridge-modem/1\300".getBytes(StandardCharsets.ISO_8859_1));
  }

  @BeforeEach
  void start() {
    mac.start(log);
  }

  @Test
  void framesWaitForTheGreetingAndTheSeed() {
    mac.send(0x0102, new byte[] {(byte) 0xc0, (byte) 0xdb, 42}, 7);
    assertEquals(List.of(), line.written);
    moteBoots();
    assertEquals(List.of("523412c0", "53010201dbdcdbdd2ac0"), line.written);
  }

  @Test
  void resultsFindTheirTokensInAnyOrder() {
    moteBoots();
    mac.send(2, new byte[1], 10);
    mac.send(Mac.EVERYONE, new byte[1], 20);
    mac.send(3, new byte[1], 30);
    mac.send(4, new byte[1], 40);
    moteWrites("c0540402c0c0540301c0c0540200c0c0540100c0");
    assertEquals(
        List.of("40 CONGESTED", "30 UNACKNOWLEDGED", "20 SENT", "10 ACKNOWLEDGED"), log.results());
  }

  @Test
  void numberOfWaitingFrameIsNotUsedAgain() {
    moteBoots();
    mac.send(2, new byte[1], -1);
    for (int token = 0; token < 600; token++) {
      mac.send(3, new byte[1], token);
      String sent = line.written.get(line.written.size() - 1);
      moteWrites("54" + sent.substring(2, sent.length() - "030000c0".length()) + "00c0");
    }
    moteWrites("540101c0");
    assertEquals("-1 UNACKNOWLEDGED", log.results().get(600));
  }

  @Test
  void seventeenthFrameNeverReachesTheMote() {
    moteBoots();
    line.written.clear();
    for (int token = 1; token <= 17; token++) {
      mac.send(2, new byte[1], token);
    }
    clock.run(0);
    assertEquals(16, line.written.size());
    assertEquals(List.of("17 CONGESTED"), log.results());
  }

  @Test
  void framesAreHeardAndNoiseIsNot() {
    moteBoots();
    moteWrites("55".repeat(500) + "c0" + "55c0" + "550201dbdcdbddc0" + "c04203002ac0");
    assertEquals(List.of("258 UNICAST c0db", "3 BROADCAST 2a"), log.frames());
  }

  @Test
  void silenceAfterBootIsOneFailure() {
    clock.run(25 * SECOND);
    assertEquals(List.of(), log.failures());
    clock.run(60 * SECOND);
    assertEquals(1, log.failures().size());
    assertTrue(log.failures().get(0).startsWith("The firmware of mote 5 did not answer"));
  }

  @Test
  void restartIsOneFailure() {
    moteBoots();
    moteBoots();
    moteBoots();
    assertEquals(1, log.failures().size());
    assertTrue(log.failures().get(0).contains("restarted"));
  }

  @Test
  void resultForNoFrameIsFailure() {
    moteBoots();
    moteWrites("540900c0");
    assertTrue(log.failures().get(0).contains("a frame that it was not given"));
  }

  @Test
  void bootIsDelayedToTheModelsWakeUpPhase() {
    assertEquals(20 * SECOND + 0x1234, line.bootAt);
  }
}
