// SPDX-License-Identifier: BSD-3-Clause

package org.hopbridge.cooja;

import org.contikios.cooja.ClassDescription;
import org.contikios.cooja.Mote;
import org.contikios.cooja.mspmote.MspMote;
import org.contikios.cooja.mspmote.interfaces.MspSerial;
import org.contikios.cooja.util.EventTriggers;
import se.sics.mspsim.core.StateChangeListener;
import se.sics.mspsim.core.USARTListener;
import se.sics.mspsim.core.USARTSource;

/** A Sky mote's serial port, whose binary frames are kept out of the mote's output. */
@ClassDescription("Serial port")
public final class ModemPort extends MspSerial {
  private final EventTriggers<EventTriggers.Update, LogDataInfo> silence = new EventTriggers<>();

  // These count the bytes in Cooja's queue for the mote, which we cannot empty.
  private int queued;
  private int stale;

  /** Called by Cooja. */
  public ModemPort(Mote mote) {
    super(mote);
  }

  @Override
  public EventTriggers<EventTriggers.Update, LogDataInfo> getLogDataTriggers() {
    return silence;
  }

  @Override
  public void writeByte(byte value) {
    queued++;
    super.writeByte(value);
  }

  /** Discards the queued input of a mote that goes down, so that it is not read after a restart. */
  void discardInput() {
    stale = queued;
  }

  @Override
  protected USARTSource getUSARTSource(MspMote mote) {
    USARTSource usart = super.getUSARTSource(mote);
    return new USARTSource() {
      @Override
      public void addUSARTListener(USARTListener listener) {
        usart.addUSARTListener(listener);
      }

      @Override
      public void removeUSARTListener(USARTListener listener) {
        usart.removeUSARTListener(listener);
      }

      @Override
      public void addStateChangeListener(StateChangeListener listener) {
        usart.addStateChangeListener(listener);
      }

      @Override
      public void removeStateChangeListener(StateChangeListener listener) {
        usart.removeStateChangeListener(listener);
      }

      @Override
      public boolean isReceiveFlagCleared() {
        return stale > 0 || usart.isReceiveFlagCleared();
      }

      @Override
      public void byteReceived(int value) {
        queued--;
        if (stale > 0) {
          stale--;
        } else {
          usart.byteReceived(value);
        }
      }
    };
  }
}
