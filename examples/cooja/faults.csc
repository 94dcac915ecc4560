<?xml version="1.0" encoding="UTF-8"?>
<!-- Mote 1 sends to mote 5 over a ring of explicit links. The shorter route fails, recovers, and is then blocked. -->
<simconf version="2023090101">
  <simulation>
    <title>VRR with faults</title>
    <randomseed>1</randomseed>
    <motedelay_us>1000000</motedelay_us>
    <radiomedium>org.hopbridge.cooja.radio.LinkMedium</radiomedium>
    <motetype>
      org.hopbridge.cooja.ModelMoteType
      <mac>csma</mac>
      <protocol>vrr</protocol>
      <mote>
        <interface_config>org.contikios.cooja.interfaces.MoteID<id>1</id></interface_config>
        <interface_config>org.contikios.cooja.interfaces.Position<pos x="0" y="0"/></interface_config>
      </mote>
      <mote>
        <interface_config>org.contikios.cooja.interfaces.MoteID<id>2</id></interface_config>
        <interface_config>org.contikios.cooja.interfaces.Position<pos x="45" y="-20"/></interface_config>
      </mote>
      <mote>
        <interface_config>org.contikios.cooja.interfaces.MoteID<id>3</id></interface_config>
        <interface_config>org.contikios.cooja.interfaces.Position<pos x="30" y="25"/></interface_config>
      </mote>
      <mote>
        <interface_config>org.contikios.cooja.interfaces.MoteID<id>4</id></interface_config>
        <interface_config>org.contikios.cooja.interfaces.Position<pos x="60" y="25"/></interface_config>
      </mote>
      <mote>
        <interface_config>org.contikios.cooja.interfaces.MoteID<id>5</id></interface_config>
        <interface_config>org.contikios.cooja.interfaces.Position<pos x="90" y="0"/></interface_config>
      </mote>
    </motetype>
  </simulation>
  <plugin>
    org.hopbridge.cooja.Experiment
    <plugin_config>
      <traffic start="60" end="240" deadline="260"/>
      <links>
        <link a="1" b="2"/>
        <link a="2" b="5"/>
        <link a="1" b="3"/>
        <link a="3" b="4"/>
        <link a="4" b="5"/>
      </links>
      <loss chance="0.05"/>
      <packet at="60" from="1" to="5" bytes="40"/>
      <fail at="70" mote="2"/>
      <packet at="110" from="1" to="5" bytes="40"/>
      <start at="120" mote="2"/>
      <packet at="170" from="1" to="5" bytes="40"/>
      <block at="180" a="2" b="5"/>
      <packet at="230" from="1" to="5" bytes="40"/>
    </plugin_config>
    <bounds x="380" y="0" width="450" height="210"/>
  </plugin>
  <plugin>
    org.contikios.cooja.plugins.Visualizer
    <plugin_config>
      <skin>org.contikios.cooja.plugins.skins.IDVisualizerSkin</skin>
      <skin>org.contikios.cooja.plugins.skins.TrafficVisualizerSkin</skin>
    </plugin_config>
    <bounds x="0" y="0" width="380" height="450"/>
  </plugin>
  <plugin>
    org.contikios.cooja.plugins.LogListener
    <bounds x="380" y="210" width="450" height="240"/>
  </plugin>
</simconf>
