// SPDX-License-Identifier: BSD-3-Clause

package org.hopbridge.cooja;

import org.contikios.cooja.ClassDescription;
import org.contikios.cooja.Cooja;
import org.contikios.cooja.Mote;
import org.contikios.cooja.MotePlugin;
import org.contikios.cooja.PluginType;
import org.contikios.cooja.Simulation;
import org.contikios.cooja.SupportedArguments;
import org.contikios.cooja.VisPlugin;
import org.hopbridge.cooja.gui.RouterPanel;

/** The window with one mote's routing tables. */
@ClassDescription("Routing state")
@PluginType(PluginType.PType.MOTE_PLUGIN)
@SupportedArguments(moteInterfaces = Router.class)
public final class RoutingState extends VisPlugin implements MotePlugin {
  private static final long serialVersionUID = 1;

  private final transient Mote mote;
  private final transient RouterPanel view;

  /** Called by Cooja. */
  public RoutingState(Mote mote, Simulation simulation, Cooja cooja) {
    super("Routing state of mote " + mote.getID(), cooja);
    this.mote = mote;
    view = new RouterPanel(simulation, mote.getInterfaces().getInterfaceOfType(Router.class));
    add(view.panel());
    setSize(480, 400);
  }

  @Override
  public Mote getMote() {
    return mote;
  }

  @Override
  public void closePlugin() {
    view.close();
  }
}
