// SPDX-License-Identifier: BSD-3-Clause

package org.hopbridge.cooja;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.hopbridge.mac.Mac;

/**
 * Which motes of a type are recorded for a replay, and where.
 *
 * @param file the trace file, or an empty string for no recording
 * @param motes the IDs of the recorded motes, or an empty list for all motes
 */
record Recording(String file, List<Integer> motes) {
  static final Recording NONE = new Recording("", List.of());

  static Recording parse(String file, String motes) {
    return new Recording(
        file.strip(),
        Arrays.stream(motes.split("[,\\s]+"))
            .filter(id -> !id.isEmpty())
            .map(id -> Quantity.integer(Settings.RECORD_MOTES, id, 1, Mac.EVERYONE - 1))
            .toList());
  }

  String fileOf(int mote) {
    return motes.isEmpty() || motes.contains(mote) ? file : "";
  }

  String motesAsText() {
    return motes.stream().map(String::valueOf).collect(Collectors.joining(" "));
  }
}
