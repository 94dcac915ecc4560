<?xml version="1.0" encoding="UTF-8"?>
<!-- Mote 5 moves along a row of motes, and sends to mote 1 over GPSR and an always-on radio. -->
<simconf version="2023090101">
  <simulation>
    <title>GPSR with a mobile mote</title>
    <randomseed>1</randomseed>
    <motedelay_us>1000000</motedelay_us>
    <radiomedium>
      org.contikios.cooja.radiomediums.UDGM
      <transmitting_range>50</transmitting_range>
      <interference_range>100</interference_range>
    </radiomedium>
    <motetype>
      org.hopbridge.cooja.ModelMoteType
      <mac>csma</mac>
      <protocol>gpsr:hello=2s</protocol>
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
      <mote>
        <interface_config>org.contikios.cooja.interfaces.MoteID<id>5</id></interface_config>
        <interface_config>org.contikios.cooja.interfaces.Position<pos x="0" y="20"/></interface_config>
      </mote>
    </motetype>
  </simulation>
  <plugin>
    org.hopbridge.cooja.Experiment
    <plugin_config>
      <traffic start="20" end="160" deadline="180"/>
      <move at="20" mote="5" x="0" y="20" vx="1"/>
      <move at="160" mote="5" x="140" y="20"/>
      <packet at="25" from="5" to="1" bytes="40"/>
      <packet at="75" from="5" to="1" bytes="40"/>
      <packet at="115" from="5" to="1" bytes="40"/>
      <packet at="155" from="5" to="1" bytes="40"/>
    </plugin_config>
    <bounds x="380" y="0" width="450" height="210"/>
  </plugin>
  <plugin>
    org.hopbridge.cooja.RoutingState
    <mote_arg>4</mote_arg>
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
