// SPDX-License-Identifier: BSD-3-Clause

package org.hopbridge.core;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** libhopbridge.so, which contains the protocols. A process loads it once and never unloads it. */
public final class Library {
  private static final int OVERHEARS = 1 << 3;
  private static final int HAS_SINK = 1 << 6;
  private static final int ELF_MAGIC = 0x464c457f;
  private static final int ELF_64_BITS = 2;
  private static final String REINSTALL = "build and install hopbridge again";

  private static Library loaded;

  private Library() {}

  /** Loads libhopbridge-jni.so and libhopbridge.so from a folder, unless they are loaded. */
  public static synchronized Library load(Path folder) {
    if (loaded == null) {
      loadBinding(checkedFile(folder.resolve("libhopbridge-jni.so")));
      Path core = checkedFile(folder.resolve("libhopbridge.so"));
      try {
        Binding.open(core.toString().getBytes(UTF_8));
      } catch (HopbridgeException e) {
        throw unusable(core, e.getMessage());
      }
      loaded = new Library();
    }
    return loaded;
  }

  // The launcher grants native access. Without that, newer Javas print a warning.
  @SuppressWarnings("restricted")
  private static void loadBinding(Path file) {
    try {
      System.load(file.toString());
      if (Binding.version() != Binding.VERSION) {
        throw unusable(file, "it is from another version of hopbridge");
      }
    } catch (UnsatisfiedLinkError e) {
      if (String.valueOf(e.getMessage()).contains("another classloader")) {
        throw new HopbridgeException(
            "hopbridge's library cannot be reloaded after the extensions change: restart Cooja");
      }
      throw unusable(file, e.getMessage());
    }
  }

  /** Resolves a library's path. It rejects a truncated file, which would crash the process. */
  private static Path checkedFile(Path link) {
    Path file = link.toAbsolutePath();
    try {
      if (Files.isSymbolicLink(file)) {
        file = file.resolveSibling(Files.readSymbolicLink(file));
      }
      if (!Files.isRegularFile(file)) {
        throw new HopbridgeException("there is no " + file + ": " + REINSTALL);
      }
      try (var in = Files.newInputStream(file)) {
        var elf = ByteBuffer.wrap(in.readNBytes(64)).order(ByteOrder.LITTLE_ENDIAN);
        if (elf.limit() < 64 || elf.getInt(0) != ELF_MAGIC || elf.get(4) != ELF_64_BITS) {
          throw unusable(file, "it is not a 64-bit shared library");
        }
        // The section table comes last, so the file ends at e_shoff + e_shentsize * e_shnum.
        if (elf.getLong(0x28) + (long) elf.getChar(0x3a) * elf.getChar(0x3c) > Files.size(file)) {
          throw unusable(file, "it is truncated");
        }
      }
      return file;
    } catch (IOException e) {
      throw unusable(file, e.toString());
    }
  }

  private static HopbridgeException unusable(Path file, String why) {
    return new HopbridgeException(file + " cannot be used (" + why + "): " + REINSTALL);
  }

  /** Returns the protocols, with their options. */
  public List<Protocol> protocols() {
    return Protocol.parse(new String(Binding.protocols(), UTF_8));
  }

  /** Throws unless the text is a protocol's name, with valid options. */
  public void check(String protocol) {
    Binding.traits(protocol.getBytes(UTF_8));
  }

  /** Returns whether a protocol wants to hear frames for other nodes. */
  public boolean overhears(String protocol) {
    return (Binding.traits(protocol.getBytes(UTF_8)) & OVERHEARS) != 0;
  }

  /** Returns whether a protocol carries packets to one node only. */
  public boolean hasSink(String protocol) {
    return (Binding.traits(protocol.getBytes(UTF_8)) & HAS_SINK) != 0;
  }

  /** Returns the ID that a protocol's options give its sink, or 0 for the first mote. */
  public int sink(String protocol) {
    return Binding.sink(protocol.getBytes(UTF_8));
  }

  /** Makes a node, which waits for {@link Event#start}. */
  public Node newNode(Node.Config config) {
    return new Node(
        Binding.create(
            config.protocol().getBytes(UTF_8),
            config.address(),
            config.seed(),
            config.frameTime(),
            config.maxFrame(),
            config.maxMessage(),
            config.promiscuous()));
  }
}
