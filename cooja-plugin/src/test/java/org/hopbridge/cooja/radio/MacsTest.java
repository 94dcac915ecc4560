// SPDX-License-Identifier: BSD-3-Clause

package org.hopbridge.cooja.radio;

import static org.hopbridge.cooja.radio.Testbed.SECOND;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.contikios.cooja.interfaces.Radio;
import org.hopbridge.mac.Firmware;
import org.hopbridge.mac.Mac;
import org.hopbridge.mac.RadioTime;
import org.hopbridge.mac.Recorder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** The three MACs on Cooja's own media. */
class MacsTest {
  enum Kind {
    MODEL,
    CSMA,
    MODEM
  }

  private Testbed bed;
  private final List<Mac> macs = new ArrayList<>();
  private final List<Recorder> logs = new ArrayList<>();

  private static Path firmware() {
    String image = System.getenv().getOrDefault("HOPBRIDGE_FIRMWARE", "");
    assumeTrue(!image.isEmpty(), "needs the modem's image, but HOPBRIDGE_FIRMWARE is not set");
    return Path.of(image);
  }

  private void place(Kind kind, String medium, double... metres) throws Exception {
    place(
        switch (kind) {
          case MODEL -> Testbed.modelled(medium, 1, Macs::contikiMac);
          case CSMA -> Testbed.modelled(medium, 1, Macs::csma);
          case MODEM -> Testbed.emulated(medium, 1, firmware());
        },
        metres);
  }

  private void place(Testbed testbed, double... metres) throws Exception {
    bed = testbed;
    macs.clear();
    logs.clear();
    for (double x : metres) {
      Recorder log = new Recorder(bed::now);
      logs.add(log);
      macs.add(bed.add(x, 0, log));
    }
  }

  private void send(long time, int from, int to, byte[] frame, long token) {
    bed.at(time, () -> macs.get(from - 1).send(to, frame, token));
  }

  @ParameterizedTest
  @CsvSource({
    "MODEL, org.contikios.cooja.radiomediums.UDGM, 49.9",
    "CSMA, org.contikios.cooja.radiomediums.UDGM, 49.9",
    "MODEM, org.contikios.cooja.radiomediums.UDGM, 49.9",
    "MODEL, org.contikios.mrm.MRM, 10",
    "CSMA, org.contikios.mrm.MRM, 10",
    "MODEM, org.contikios.mrm.MRM, 10",
    "MODEL, org.contikios.cooja.radiomediums.LogisticLoss, 2"
  })
  void carriesFramesAndReportsOnThem(Kind kind, String medium, double distance) throws Exception {
    place(kind, medium, 0, distance, 100_000);
    byte[] longest = new byte[114];
    new Random(1).nextBytes(longest);
    // The serial line has to escape these two.
    longest[0] = (byte) 0xc0;
    longest[1] = (byte) 0xdb;
    send(2 * SECOND, 1, Mac.EVERYONE, new byte[] {42}, 1);
    send(3 * SECOND, 1, 2, longest, 2);
    send(4 * SECOND, 1, 3, longest, 3);
    bed.runUntil(7 * SECOND);
    assertEquals(List.of("1 SENT", "2 ACKNOWLEDGED", "3 UNACKNOWLEDGED"), logs.get(0).results());
    assertEquals(
        List.of("1 BROADCAST 2a", Recorder.describe(1, Mac.Cast.UNICAST, longest)),
        logs.get(1).frames().stream().filter(frame -> !frame.contains("OVERHEARD")).toList());
    assertEquals(List.of(), logs.get(2).frames());
  }

  @ParameterizedTest
  @EnumSource(names = {"MODEL", "MODEM"})
  void fullQueuesDrainWhateverTheNeighborsPhases(Kind kind) throws Exception {
    place(kind, Testbed.UDGM, 0, 10, 20);
    send(2 * SECOND, 1, 2, new byte[1], 0);
    send(3 * SECOND, 1, 3, new byte[1], 0);
    for (int token = 1; token <= 16; token++) {
      send(4 * SECOND, 1, 2 + token % 2, new byte[114], token);
    }
    bed.runUntil(9 * SECOND);
    List<String> results = logs.get(0).results();
    assertEquals(18, results.stream().filter(result -> result.endsWith(" ACKNOWLEDGED")).count());
    assertEquals(9, logs.get(1).frames().size());
    assertEquals(9, logs.get(2).frames().size());
  }

  /** A message's last fragment is often short, so this decides the capacity of a network. */
  @ParameterizedTest
  @EnumSource(names = {"MODEL", "MODEM"})
  void onlyShortFrameJoinsTheBurst(Kind kind) throws Exception {
    place(kind, Testbed.UDGM, 0, 10);
    send(2 * SECOND, 1, 2, new byte[1], 0);
    send(3 * SECOND, 1, 2, new byte[114], 0);
    send(3 * SECOND, 1, 2, new byte[40], 0);
    send(4 * SECOND, 1, 2, new byte[114], 0);
    send(4 * SECOND, 1, 2, new byte[80], 0);
    bed.runUntil(5 * SECOND);
    List<Long> arrivals = logs.get(1).arrivals();
    assertEquals(2500, arrivals.get(2) - arrivals.get(1), 2000);
    assertEquals(250_000, arrivals.get(4) - arrivals.get(3), 10_000);
  }

  @Test
  void moteRemovedInMidFrameLeavesTheChannelFree() throws Exception {
    place(Kind.MODEL, Testbed.UDGM, 0, 10, 20);
    Radio radio = bed.mote(1).getInterfaces().getRadio();
    radio
        .getRadioEventTriggers()
        .addTrigger(
            this,
            (event, source) -> {
              if (event == Radio.RadioEvent.TRANSMISSION_STARTED) {
                bed.simulation.removeMote(bed.mote(1));
              }
            });
    send(SECOND, 1, Mac.EVERYONE, new byte[114], 1);
    send(2 * SECOND, 2, 3, new byte[] {42}, 2);
    bed.runUntil(4 * SECOND);
    assertEquals(List.of("2 UNICAST 2a"), logs.get(2).frames());
  }

  @Test
  void imageThatNeverGreetsFailsOnce(@TempDir Path folder) throws Exception {
    Firmware.check(firmware());
    String image = Files.readString(firmware(), StandardCharsets.ISO_8859_1);
    Path other = folder.resolve("other.sky");
    Files.writeString(other, image.replace("-modem/", "-other/"), StandardCharsets.ISO_8859_1);
    place(Testbed.emulated(Testbed.UDGM, 1, other), 0);
    bed.runUntil(8 * SECOND);
    assertEquals(1, logs.get(0).failures().size());
    assertTrue(logs.get(0).failures().get(0).contains("did not answer as hopbridge's modem"));
  }

  @Test
  void modelHasTheFirmwaresRadioOnTime() throws Exception {
    List<RadioTime> emulated = radioTimes(Kind.MODEM);
    List<RadioTime> modelled = radioTimes(Kind.MODEL);
    for (int mote = 0; mote < emulated.size(); mote++) {
      long expected = emulated.get(mote).onMicros();
      assertEquals(expected, modelled.get(mote).onMicros(), 0.15 * expected, "mote " + (mote + 1));
    }
  }

  /** Returns the on-times of a sender, its receiver, an interfered mote, and an idle mote. */
  private List<RadioTime> radioTimes(Kind kind) throws Exception {
    place(kind, Testbed.UDGM, 0, 30, -70, 1000);
    List<RadioTime> times = new ArrayList<>();
    bed.at(2 * SECOND, () -> macs.forEach(mac -> times.add(mac.radioTime())));
    for (int frame = 0; frame < 20; frame++) {
      int to = frame % 2 == 0 ? 2 : Mac.EVERYONE;
      send(2 * SECOND + frame * 411_000L, 1, to, new byte[10 + 5 * frame], frame);
    }
    List<RadioTime> spent = new ArrayList<>();
    bed.at(11 * SECOND, () -> macs.forEach(m -> spent.add(m.radioTime().since(times.remove(0)))));
    bed.runUntil(11 * SECOND);
    return spent;
  }
}
