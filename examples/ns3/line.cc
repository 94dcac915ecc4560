// SPDX-License-Identifier: BSD-3-Clause

// Five Wi-Fi nodes in a line. The first sends ten packets to the last, and then
// the middle node prints its routing table.

#include "ns3/applications-module.h"
#include "ns3/core-module.h"
#include "ns3/hopbridge-helper.h"
#include "ns3/internet-module.h"
#include "ns3/mobility-module.h"
#include "ns3/yans-wifi-helper.h"

#include <iostream>

using namespace ns3;

int
main(int argc, char** argv)
{
    std::string protocol = "vrr";
    CommandLine flags;
    flags.AddValue("protocol", "a protocol name, with any options", protocol);
    flags.Parse(argc, argv);

    NodeContainer nodes(5);
    MobilityHelper mobility;
    mobility.SetPositionAllocator("ns3::GridPositionAllocator", "DeltaX", DoubleValue(40));
    mobility.Install(nodes);

    YansWifiPhyHelper phy;
    phy.SetChannel(YansWifiChannelHelper::Default().Create());
    WifiHelper wifi;
    wifi.SetStandard(WIFI_STANDARD_80211a);
    NetDeviceContainer devices = wifi.Install(phy, WifiMacHelper(), nodes);

    HopbridgeHelper routing(protocol); // where a script would have AodvHelper
    InternetStackHelper stack;
    stack.SetRoutingHelper(routing);
    stack.Install(nodes);
    Ipv4InterfaceContainer ips = Ipv4AddressHelper("10.0.0.0", "255.255.255.0").Assign(devices);

    UdpClientHelper client(ips.GetAddress(4), 9);
    client.SetAttribute("MaxPackets", UintegerValue(10));
    client.Install(nodes.Get(0)).Start(Seconds(20));
    auto server = DynamicCast<UdpServer>(UdpServerHelper(9).Install(nodes.Get(4)).Get(0));
    routing.PrintRoutingTableAt(Seconds(30), nodes.Get(2), Create<OutputStreamWrapper>(&std::cout));

    Simulator::Stop(Seconds(31));
    Simulator::Run();
    std::cout << server->GetReceived() << " of 10 packets arrived" << std::endl;
    Simulator::Destroy();
    return 0;
}
