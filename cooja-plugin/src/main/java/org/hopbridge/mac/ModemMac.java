// SPDX-License-Identifier: BSD-3-Clause

package org.hopbridge.mac;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/**
 * The real CSMA and ContikiMAC, in a mote that runs the modem firmware. The messages on the serial
 * line are listed in firmware/modem.c.
 */
public final class ModemMac implements Mac {
  /** The mote that runs the firmware. */
  public interface Device {
    /** Begins to pass on each byte that the mote writes, and to measure its radio. */
    void open(Consumer<Byte> reader);

    /** Stops passing on bytes and measuring the radio. */
    void close();

    /** Sends bytes to the mote's serial port, after any that are still under way. */
    void write(byte[] bytes);

    /** Returns how long until the mote is switched on, or 0 if it has been. */
    long microsUntilBoot();

    /** Delays the time at which the mote is switched on. */
    void delayBoot(long micros);

    /** Returns the radio's on-time while the device was open. */
    RadioTime radioTime();
  }

  /** Booting takes under a second. */
  private static final long GREETING_WAIT_MICROS = 5_000_000;

  private static final int SEND_HEADER_BYTES = 4;
  private static final int REPORT_HEADER_BYTES = 3;
  private static final int FRAME_NUMBERS = 256;

  private record PendingFrame(long token, Result success) {}

  private final int address;
  private final EventQueue events;
  private final Device device;
  private final long seed;
  private final Map<Integer, PendingFrame> pending = new HashMap<>();
  private final List<byte[]> heldUntilBoot = new ArrayList<>();
  private Listener listener;
  private boolean greeted;
  private int nextNumber;

  /** Makes a MAC whose wake-up phase and back-offs are determined by the seed. */
  public ModemMac(int address, Scheduler scheduler, Device device, long seed) {
    this.address = Limits.checkOwnAddress(address);
    this.events = new EventQueue(scheduler);
    this.device = device;
    this.seed = seed;
  }

  @Override
  public void start(Listener newListener) {
    listener = newListener;
    // The emulator is in the middle of an instruction when a byte comes, so answer afterwards.
    Slip line = new Slip(message -> events.after(0, () -> interpret(message)));
    device.open(line::read);
    // This gives an emulated mote the same wake-up phase as a modelled mote with the same seed.
    device.delayBoot(MoteClock.untilPhase(events.now() + device.microsUntilBoot(), seed));
    events.after(
        device.microsUntilBoot() + GREETING_WAIT_MICROS,
        () -> {
          if (!greeted) {
            fail("did not answer as hopbridge's modem");
          }
        });
  }

  @Override
  public void stop() {
    events.close();
    device.close();
  }

  @Override
  public void send(int to, byte[] frame, long token) {
    Limits.checkSend(to, frame);
    if (events.isClosed()) {
      return;
    }
    // The mote would also refuse the frame, and has no buffer for it during a strobe.
    if (pending.size() == Limits.QUEUED_FRAMES) {
      events.after(0, () -> listener.transmitted(token, Result.CONGESTED));
      return;
    }
    do {
      nextNumber = (nextNumber + 1) % FRAME_NUMBERS;
    } while (pending.containsKey(nextNumber));
    pending.put(
        nextNumber, new PendingFrame(token, to == EVERYONE ? Result.SENT : Result.ACKNOWLEDGED));
    ByteBuffer message = message('S', SEND_HEADER_BYTES + frame.length);
    write(message.put((byte) nextNumber).putShort((short) to).put(frame));
  }

  @Override
  public int maxFrame() {
    return Limits.MAX_FRAME;
  }

  @Override
  public long broadcastMicros() {
    return SkyTiming.CYCLE;
  }

  @Override
  public RadioTime radioTime() {
    return device.radioTime();
  }

  private static ByteBuffer message(char kind, int length) {
    return ByteBuffer.allocate(length).order(ByteOrder.LITTLE_ENDIAN).put((byte) kind);
  }

  private void write(ByteBuffer message) {
    byte[] bytes = Slip.encode(message.array());
    if (greeted) {
      device.write(bytes);
    } else {
      heldUntilBoot.add(bytes);
    }
  }

  private void interpret(byte[] message) {
    if (new String(message, StandardCharsets.ISO_8859_1).equals('G' + Firmware.SIGNATURE)) {
      greet();
    } else if (greeted && message.length >= REPORT_HEADER_BYTES) {
      // Anything else is text that Contiki printed.
      if (message[0] == 'T' && message.length == REPORT_HEADER_BYTES) {
        finish(message[1] & 0xff, message[2]);
      } else if (message[0] == 'U' || message[0] == 'B') {
        listener.heard(
            (message[1] & 0xff) | (message[2] & 0xff) << Byte.SIZE,
            message[0] == 'U' ? Cast.UNICAST : Cast.BROADCAST,
            Arrays.copyOfRange(message, REPORT_HEADER_BYTES, message.length));
      }
    }
  }

  private void greet() {
    if (greeted) {
      fail("restarted, and lost its frames");
      return;
    }
    greeted = true;
    write(message('R', 1 + Short.BYTES).putShort((short) seed));
    heldUntilBoot.forEach(device::write);
    heldUntilBoot.clear();
  }

  private void finish(int number, int result) {
    PendingFrame frame = pending.remove(number);
    if (frame == null) {
      fail("reported on a frame that it was not given");
      return;
    }
    listener.transmitted(
        frame.token(),
        switch (result) {
          case 0 -> frame.success();
          case 1 -> Result.UNACKNOWLEDGED;
          default -> Result.CONGESTED;
        });
  }

  private void fail(String cause) {
    stop();
    listener.failed("The firmware of mote " + address + " " + cause + ": " + Firmware.REMEDY);
  }
}
