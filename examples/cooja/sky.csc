<?xml version="1.0" encoding="UTF-8"?>
<!-- Four Sky motes in a row run the real ContikiMAC, and send to mote 1 over GPSR.
     Put your image of the modem firmware in the folder of this file, as modem.sky. -->
<simconf version="2023090101">
  <simulation>
    <title>GPSR on Sky motes</title>
    <randomseed>1</randomseed>
    <motedelay_us>1000000</motedelay_us>
    <radiomedium>
      org.contikios.cooja.radiomediums.UDGM
      <transmitting_range>50</transmitting_range>
      <interference_range>100</interference_range>
    </radiomedium>
    <motetype>
      org.hopbridge.cooja.EmulatedMoteType
      <firmware>[CONFIG_DIR]/modem.sky</firmware>
      <protocol>gpsr:hello=10s</protocol>
      <warmup>40</warmup>
      <interval>20</interval>
      <destination>1</destination>
      <mote>
        <interface_config>org.contikios.cooja.interfaces.MoteID<id>1</id></interface_config>
        <interface_config>org.contikios.cooja.interfaces.Position<pos x="0" y="0"/></interface_config>
      </mote>
      <mote>
        <interface_config>org.contikios.cooja.interfaces.MoteID<id>2</id></interface_config>
        <interface_config>org.contikios.cooja.interfaces.Position<pos x="40" y="0"/></interface_config>
      </mote>
      <mote>
        <interface_config>org.contikios.cooja.interfaces.MoteID<id>3</id></interface_config>
        <interface_config>org.contikios.cooja.interfaces.Position<pos x="80" y="0"/></interface_config>
      </mote>
      <mote>
        <interface_config>org.contikios.cooja.interfaces.MoteID<id>4</id></interface_config>
        <interface_config>org.contikios.cooja.interfaces.Position<pos x="120" y="0"/></interface_config>
      </mote>
    </motetype>
  </simulation>
  <plugin>
    org.hopbridge.cooja.Experiment
    <plugin_config>
      <traffic start="40" end="120" deadline="150"/>
    </plugin_config>
    <bounds x="380" y="0" width="450" height="210"/>
  </plugin>
  <plugin>
    org.hopbridge.cooja.RoutingState
    <mote_arg>1</mote_arg>
    <bounds x="830" y="0" width="450" height="450"/>
  </plugin>
  <plugin>
    org.contikios.cooja.plugins.Visualizer
    <plugin_config>
      <skin>org.contikios.cooja.plugins.skins.IDVisualizerSkin</skin>
      <skin>org.contikios.cooja.plugins.skins.UDGMVisualizerSkin</skin>
    </plugin_config>
    <bounds x="0" y="0" width="380" height="450"/>
  </plugin>
  <plugin>
    org.contikios.cooja.plugins.LogListener
    <bounds x="380" y="210" width="450" height="240"/>
  </plugin>
  <plugin>
    org.contikios.cooja.plugins.TimeLine
    <bounds x="0" y="450" width="1280" height="340"/>
  </plugin>
</simconf>
