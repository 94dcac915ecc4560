// SPDX-License-Identifier: BSD-3-Clause

package org.hopbridge.cooja.radio;

import java.util.List;
import javax.swing.JPanel;
import org.contikios.cooja.ClassDescription;
import org.contikios.cooja.Mote;
import org.contikios.cooja.MoteInterface;
import org.contikios.cooja.TimeEvent;
import org.contikios.cooja.mspmote.MspMote;
import org.contikios.cooja.mspmote.MspMoteTimeEvent;
import se.sics.mspsim.core.MSP430;
import se.sics.mspsim.core.USART;

/**
 * An emulated Sky mote's power switch. The emulator has no such switch, and removing the mote
 * instead would leave it missing after a reload. So switching off makes the processor jump to a
 * routine that sleeps. Switching on resets the processor into its firmware, which boots again.
 */
@ClassDescription("Power switch")
public final class SkyPower implements MoteInterface {
  private static final int RESET_VECTOR = 0xfffe;
  private static final int START_OF_RAM = 0x1100;

  /** A serial port that is reset while a byte arrives never receives again, so the reset waits. */
  private static final long SETTLING_MICROS = 10;

  private static final int[] SLEEP = {
    0x40b2, 0x5a80, 0x0120, // mov #WDTPW|WDTHOLD, &WDTCTL
    0xd032, 0x0010, // bis #CPUOFF, sr
    0x3ffd, // jmp back to the bis
  };

  private final MspMote mote;
  private boolean off;
  private int firmwareStart;
  private long resetAt;
  private TimeEvent switchingOn;

  /** Called by Cooja. */
  public SkyPower(Mote mote) {
    this.mote = (MspMote) mote;
  }

  /** Stops the processor and the radio now. It must not be called from inside the emulator. */
  public void switchOff() {
    if (switchingOn != null) {
      switchingOn.remove();
    }
    if (!off) {
      off = true;
      long now = mote.getSimulation().getSimulationTime();
      inEmulator(this::halt).execute(now);
      resetAt = now + SETTLING_MICROS;
      mote.getSimulation().scheduleEvent(inEmulator(this::resetAsleep), resetAt);
    }
  }

  boolean isOff() {
    return off;
  }

  void switchOnAt(long time) {
    switchingOn = inEmulator(this::boot);
    mote.getSimulation().scheduleEvent(switchingOn, Math.max(time, resetAt + 1));
  }

  private void halt() {
    MSP430 cpu = mote.getCPU();
    for (int i = 0; i < SLEEP.length; i++) {
      writeWord(START_OF_RAM + Short.BYTES * i, SLEEP[i]);
    }
    firmwareStart = cpu.memory[RESET_VECTOR] | cpu.memory[RESET_VECTOR + 1] << Byte.SIZE;
    writeWord(RESET_VECTOR, START_OF_RAM);
    cpu.writeRegister(MSP430.SR, 0);
    cpu.writeRegister(MSP430.PC, START_OF_RAM);
    for (String port : List.of("USART0", "USART1")) {
      cpu.getIOUnit(USART.class, port).reset(MSP430.RESET_POR);
    }
    Macs.corruptTransmission(mote);
  }

  /** Only a reset removes the radio's pending events from the emulator, and turns the radio off. */
  private void resetAsleep() {
    Macs.corruptTransmission(mote);
    mote.getCPU().reset();
  }

  private void boot() {
    off = false;
    writeWord(RESET_VECTOR, firmwareStart);
    mote.getCPU().reset();
  }

  private void writeWord(int address, int word) {
    mote.getCPU().memory[address] = word & 0xff;
    mote.getCPU().memory[address + 1] = word >> Byte.SIZE;
  }

  private TimeEvent inEmulator(Runnable change) {
    return new MspMoteTimeEvent(mote) {
      @Override
      public void execute(long now) {
        // This brings the emulator up to the present.
        super.execute(now);
        change.run();
        mote.requestImmediateWakeup();
      }
    };
  }

  @Override
  public JPanel getInterfaceVisualizer() {
    return null;
  }

  @Override
  public void releaseInterfaceVisualizer(JPanel panel) {}
}
