// SPDX-License-Identifier: BSD-3-Clause

package org.hopbridge.host;

import java.util.HashMap;
import java.util.Map;
import org.hopbridge.core.HopbridgeException;

/** The payloads that one core holds, by handle. Each whole payload is a copy of its packet. */
final class PayloadTable {
  private final Map<Long, Payload> payloads = new HashMap<>();
  private final Environment environment;
  private long lastHandle;

  PayloadTable(Environment environment) {
    this.environment = environment;
  }

  /** Returns the handle for the core, which is 0 for no bytes. */
  long add(Payload payload) {
    if (payload.bytes().length == 0) {
      return 0;
    }
    // A replay follows a packet by the upper half of its handles.
    long packet = payload.packet() == null ? 0 : payload.packet().number();
    lastHandle++;
    long handle = packet << Integer.SIZE | Integer.toUnsignedLong((int) lastHandle);
    put(handle, payload);
    return handle;
  }

  void put(long handle, Payload payload) {
    payloads.put(handle, payload);
    payload.hold();
  }

  Payload get(long handle) {
    Payload payload = handle == 0 ? Payload.NONE : payloads.get(handle);
    if (payload == null) {
      throw new HopbridgeException("the core used a payload that it does not hold");
    }
    return payload;
  }

  /** Ends a payload. The reason is empty unless the payload was dropped. */
  Payload take(long handle, String reason) {
    Payload payload = get(handle);
    payloads.remove(handle);
    payload.release(environment.now(), reason);
    return payload;
  }

  void dropAll(String reason) {
    for (long handle : payloads.keySet().toArray(new Long[0])) {
      take(handle, reason);
    }
  }
}
