// SPDX-License-Identifier: BSD-3-Clause

// Many mobile nodes on 802.11b, with or without the indexed channel. It prints the CPU time of the
// run, and the numbers of frames and packets received. With --fading it shows how a cut-off changes
// the results.

#include "ns3/command-line.h"
#include "ns3/double.h"
#include "ns3/hopbridge-helper.h"
#include "ns3/inet-socket-address.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/mobility-helper.h"
#include "ns3/pointer.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/udp-socket-factory.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-phy.h"
#include "ns3/yans-wifi-helper.h"

#include <ctime>
#include <iostream>

using namespace ns3;

namespace
{

constexpr double RANGE = 250;
constexpr double SQUARE_METRES_PER_NODE = 16000; // twelve neighbours
constexpr uint16_t PORT = 9;

uint64_t g_sent;
uint64_t g_delivered;
uint64_t g_receptions;

NetDeviceContainer
InstallRadios(const NodeContainer& nodes, bool fading)
{
    YansWifiChannelHelper channel;
    channel.SetPropagationDelay("ns3::ConstantSpeedPropagationDelayModel");
    if (fading)
    {
        // The mean power at the range is -82 dBm, the weakest signal that a radio detects.
        channel.AddPropagationLoss("ns3::LogDistancePropagationLossModel",
                                   "ReferenceLoss",
                                   DoubleValue(16.0206 + 82 - 30 * std::log10(RANGE)));
        channel.AddPropagationLoss("ns3::NakagamiPropagationLossModel");
    }
    else
    {
        channel.AddPropagationLoss("ns3::RangePropagationLossModel",
                                   "MaxRange",
                                   DoubleValue(RANGE));
    }
    YansWifiPhyHelper phy;
    phy.SetChannel(channel.Create());
    WifiMacHelper mac;
    mac.SetType("ns3::AdhocWifiMac");
    WifiHelper wifi;
    wifi.SetStandard(WIFI_STANDARD_80211b);
    StringValue rate("DsssRate11Mbps");
    wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager",
                                 "DataMode",
                                 rate,
                                 "ControlMode",
                                 rate,
                                 "NonUnicastMode",
                                 rate);
    return wifi.Install(phy, mac, nodes);
}

void
InstallMobility(const NodeContainer& nodes)
{
    double side = std::sqrt(SQUARE_METRES_PER_NODE * nodes.GetN());
    StringValue anywhere("ns3::UniformRandomVariable[Min=0|Max=" + std::to_string(side) + "]");
    auto area =
        CreateObjectWithAttributes<RandomRectanglePositionAllocator>("X", anywhere, "Y", anywhere);
    MobilityHelper mobility;
    mobility.SetPositionAllocator(area);
    mobility.SetMobilityModel("ns3::RandomWaypointMobilityModel",
                              "Speed",
                              StringValue("ns3::UniformRandomVariable[Min=1|Max=20]"),
                              "PositionAllocator",
                              PointerValue(area));
    mobility.Install(nodes);
}

void
Send(Ptr<Socket> socket, Ipv4Address to)
{
    socket->SendTo(Create<Packet>(100), 0, InetSocketAddress(to, PORT));
    g_sent++;
    Simulator::Schedule(Seconds(1), &Send, socket, to);
}

void
Receive(Ptr<Socket> socket)
{
    while (socket->Recv())
    {
        g_delivered++;
    }
}

void
CountReception(Ptr<const Packet>)
{
    g_receptions++;
}

} // namespace

int
main(int argc, char** argv)
{
    uint32_t count = 100;
    double seconds = 8;
    std::string protocol = "gpsr";
    bool indexed = true;
    bool fading = false;
    double cutOff = 0;
    CommandLine command;
    command.AddValue("nodes", "Number of nodes. One in ten sends 1 packet/s after 3 s", count);
    command.AddValue("seconds", "Simulated time in seconds", seconds);
    command.AddValue("protocol", "Protocol name, with any options", protocol);
    command.AddValue("indexed", "Use the indexed channel", indexed);
    command.AddValue("fading", "Use log-distance loss and Nakagami fading, not a range", fading);
    command.AddValue("cutOff", "Cut-off of the indexed channel in metres", cutOff);
    command.Parse(argc, argv);

    NodeContainer nodes(count);
    NetDeviceContainer devices = InstallRadios(nodes, fading);
    if (indexed)
    {
        IndexWifiChannel(devices, cutOff);
    }
    InstallMobility(nodes);
    InternetStackHelper stack;
    stack.SetRoutingHelper(HopbridgeHelper(protocol));
    stack.Install(nodes);
    auto interfaces = Ipv4AddressHelper("10.0.0.0", "255.0.0.0").Assign(devices);
    for (uint32_t i = 0; i < count; i++)
    {
        DynamicCast<WifiNetDevice>(devices.Get(i))
            ->GetPhy()
            ->TraceConnectWithoutContext("PhyRxEnd", MakeCallback(&CountReception));
        auto socket = Socket::CreateSocket(nodes.Get(i), UdpSocketFactory::GetTypeId());
        socket->Bind(InetSocketAddress(Ipv4Address::GetAny(), PORT));
        socket->SetRecvCallback(MakeCallback(&Receive));
        if (i % 10 == 1)
        {
            Simulator::Schedule(Seconds(3 + 1.0 * i / count),
                                &Send,
                                socket,
                                interfaces.GetAddress(i - 1));
        }
    }

    Simulator::Stop(Seconds(seconds));
    std::clock_t start = std::clock();
    Simulator::Run();
    std::cout << static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC << " s, "
              << g_receptions << " receptions, " << g_delivered << " of " << g_sent
              << " packets delivered" << std::endl;
    Simulator::Destroy();
    return 0;
}
