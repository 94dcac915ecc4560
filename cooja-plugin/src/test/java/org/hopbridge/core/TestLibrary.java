// SPDX-License-Identifier: BSD-3-Clause

package org.hopbridge.core;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** The library with the probe protocols. CMake says where its files are. */
public final class TestLibrary {
  private static Library library;

  private TestLibrary() {}

  /** Loads the library, once. */
  public static Library get() {
    if (library == null) {
      try {
        Path folder = Files.createTempDirectory("hopbridge-");
        Path binding = Files.createSymbolicLink(folder.resolve("libhopbridge-jni.so"), file("jni"));
        Path core = Files.createSymbolicLink(folder.resolve("libhopbridge.so"), file("core"));
        library = Library.load(folder);
        for (Path path : new Path[] {binding, core, folder}) {
          Files.delete(path);
        }
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    return library;
  }

  static Path file(String name) {
    return Path.of(System.getProperty("hopbridge." + name));
  }

  /** Loads the libraries in a folder, for a test that needs a JVM in which none is loaded yet. */
  public static void main(String[] arguments) {
    try {
      Library.load(Path.of(arguments[0]));
      System.out.println("loaded");
    } catch (HopbridgeException e) {
      System.out.println(e.getMessage());
    }
  }
}
