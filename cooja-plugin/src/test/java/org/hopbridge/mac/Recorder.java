// SPDX-License-Identifier: BSD-3-Clause

package org.hopbridge.mac;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.function.LongSupplier;

/** Records what a MAC reports, as strings that a test can compare. */
public final class Recorder implements Mac.Listener {
  private final LongSupplier clock;
  private final List<String> frames = new ArrayList<>();
  private final List<Long> arrivals = new ArrayList<>();
  private final List<String> results = new ArrayList<>();
  private final List<String> failures = new ArrayList<>();

  /** Makes a recorder that reads the time from a clock. */
  public Recorder(LongSupplier clock) {
    this.clock = clock;
  }

  /** Returns the string for a received frame. */
  public static String describe(int from, Mac.Cast cast, byte[] frame) {
    return from + " " + cast + " " + HexFormat.of().formatHex(frame);
  }

  @Override
  public void heard(int from, Mac.Cast cast, byte[] frame) {
    frames.add(describe(from, cast, frame));
    arrivals.add(clock.getAsLong());
  }

  @Override
  public void transmitted(long token, Mac.Result result) {
    results.add(token + " " + result);
  }

  @Override
  public void failed(String message) {
    failures.add(message);
  }

  /** Returns the frames heard, as in "1 UNICAST 2a". */
  public List<String> frames() {
    return frames;
  }

  /** Returns when each frame was received. */
  public List<Long> arrivals() {
    return arrivals;
  }

  /** Returns the tokens and results, as in "7 ACKNOWLEDGED". */
  public List<String> results() {
    return results;
  }

  /** Returns the messages of failures. */
  public List<String> failures() {
    return failures;
  }
}
