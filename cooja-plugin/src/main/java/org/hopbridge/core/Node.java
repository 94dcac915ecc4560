// SPDX-License-Identifier: BSD-3-Clause

package org.hopbridge.core;

import static java.nio.charset.StandardCharsets.UTF_8;

/** One node's protocol, on a link that acknowledges: an hb_node. */
public final class Node implements AutoCloseable {
  /** The fields of hb_config, with its units. */
  public record Config(
      String protocol,
      int address,
      long seed,
      long frameTime,
      int maxFrame,
      int maxMessage,
      boolean promiscuous) {}

  private final long handle;

  Node(long handle) {
    this.handle = handle;
  }

  /** Records the node, from its first event on, in a file that other nodes may share. */
  public void record(String file) {
    Binding.record(handle, file.getBytes(UTF_8));
  }

  /** Gives one event to a node that has unlimited energy. */
  public Action[] handle(long now, double[] position, Event event) {
    return handle(now, position, Double.POSITIVE_INFINITY, event);
  }

  /** Gives the node one event at a time in nanoseconds, and returns the node's actions. */
  public Action[] handle(long now, double[] position, double joules, Event event) {
    return Binding.handle(
        handle,
        now,
        position,
        joules,
        event.kind(),
        event.peer(),
        event.detail(),
        event.header(),
        event.payload(),
        event.payloadLength(),
        event.destination());
  }

  /** Returns the length of the longest payload that the node takes. */
  public int maxPayload() {
    return Binding.maxPayload(handle);
  }

  /** Returns the node's routing state, for people to read. */
  public String tables() {
    return new String(Binding.tables(handle), UTF_8);
  }

  @Override
  public void close() {
    Binding.free(handle);
  }
}
