// SPDX-License-Identifier: BSD-3-Clause

package org.hopbridge.core;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LibraryTest {
  private static final double[] HERE = {1, 2, 3};

  private final Library library = TestLibrary.get();

  private Node started(String protocol) {
    Node node = library.newNode(new Node.Config(protocol, 7, 1, 1000, 50, 1500, false));
    node.handle(0, HERE, Event.start());
    return node;
  }

  @Test
  void listsProtocolsWithTheirOptions() {
    Protocol faulty =
        library.protocols().stream().filter(p -> p.name().equals("faulty")).findAny().orElseThrow();
    Protocol.Option fault = faulty.options().get(0);
    assertEquals("fault", fault.name());
    assertEquals("panic", fault.byDefault());
    assertEquals("What goes wrong.", fault.help());
  }

  @Test
  void skipsWhatLaterLibrariesAddToTheList() {
    assertEquals(
        List.of(new Protocol("a", "b", List.of())), Protocol.parse("note\tx\nprotocol\ta\tb\tc\n"));
  }

  @Test
  void tellsWhichProtocolsOverhear() {
    assertTrue(library.overhears("echo"));
    assertFalse(library.overhears("flood"));
  }

  @ParameterizedTest
  @CsvSource({"nonesuch, nonesuch", "faulty:fault=none, none", "faulty:größe📡=1, größe📡"})
  void namesWhatIsWrongWithProtocolText(String protocol, String named) {
    var failure = assertThrows(HopbridgeException.class, () -> library.check(protocol));
    assertTrue(failure.getMessage().contains(named), failure.getMessage());
  }

  @Test
  void returnsAnAnswerThatOutgrowsTheFirstBuffer() {
    try (Node node = started("echo")) {
      Action[] answer = node.handle(1, HERE, Event.originate(8, HERE, 5, 1400));
      int sent = 0;
      for (Action action : answer) {
        if (action.kind() == Action.SEND_COPY) {
          assertEquals(sent, action.payloadOffset());
          sent += action.payloadLength();
        }
      }
      assertEquals(1400, sent);
      assertTrue(answer.length > 16);
    }
  }

  @Test
  void refusesFreedNodes() {
    Node node = started("echo");
    node.close();
    assertThrows(HopbridgeException.class, () -> node.handle(1, HERE, Event.wake()));
    assertThrows(HopbridgeException.class, node::tables);
  }

  @Test
  void survivesPanics() {
    assertThrows(HopbridgeException.class, () -> started("faulty:fault=new"));
    try (Node node = started("faulty:fault=tables")) {
      assertThrows(HopbridgeException.class, node::tables);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "jni,     core,    loaded",
    "missing, core,    there is no",
    "jni,     missing, there is no",
    "jni,     old,     it has ABI version 0",
    "jni,     jni,     it has no function hb_abi_version",
    "old,     core,    libhopbridge-jni.so cannot be used",
    "jni,     text,    it is not a 64-bit shared library",
    "jni,     cut,     it is truncated",
  })
  void explainsUnusableLibrariesInOneLine(
      String binding, String core, String expected, @TempDir Path folder) throws Exception {
    put(binding, folder.resolve("libhopbridge-jni.so"));
    put(core, folder.resolve("libhopbridge.so"));
    Process jvm =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "--enable-native-access=ALL-UNNAMED",
                "-cp",
                System.getProperty("java.class.path"),
                TestLibrary.class.getName(),
                folder.toString())
            .start();
    String output = new String(jvm.getInputStream().readAllBytes(), UTF_8);
    assertEquals(0, jvm.waitFor(), output);
    assertEquals(1, output.lines().count(), output);
    assertTrue(output.contains(expected), output);
  }

  private static void put(String what, Path file) throws Exception {
    switch (what) {
      case "missing" -> Files.deleteIfExists(file);
      case "text" -> Files.writeString(file, "no library");
      case "cut" -> Files.write(
          file, Arrays.copyOf(Files.readAllBytes(TestLibrary.file("core")), 100_000));
      default -> Files.copy(TestLibrary.file(what), file);
    }
  }
}
