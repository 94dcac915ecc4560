// SPDX-License-Identifier: BSD-3-Clause

// An ordinary ad hoc scenario, in which one line chooses hopbridge: 802.11b, 50
// nodes on 1500 x 300 m, each sending a packet a second to one other. It uses
// ns-3's own mobility models, and counts packets at the sockets and with FlowMonitor.
// So it also checks `hopbridge compare`, with which it shares no measurement code.
//
//   hopbridge-manet --protocol=gpsr --speed=20 --RngRun=2

#include "ns3/aodv-helper.h"
#include "ns3/core-module.h"
#include "ns3/dsdv-helper.h"
#include "ns3/dsr-helper.h"
#include "ns3/dsr-main-helper.h"
#include "ns3/flow-monitor-helper.h"
#include "ns3/hopbridge-helper.h"
#include "ns3/internet-module.h"
#include "ns3/ipv4-flow-classifier.h"
#include "ns3/mobility-module.h"
#include "ns3/olsr-helper.h"
#include "ns3/yans-wifi-helper.h"

#include <array>
#include <iostream>
#include <set>

using namespace ns3;

namespace
{

constexpr uint32_t NODES = 50;
constexpr uint32_t WARM_UP = 40;
constexpr uint32_t TRAFFIC = 30;
constexpr uint32_t DRAIN = 35;
constexpr uint16_t PORT = 5000;

uint32_t g_sent = 0;
uint32_t g_received = 0;
std::set<uint32_t> g_distinct;

void
SendNumbered(Ptr<Socket> socket, Address to)
{
    std::array<uint32_t, 25> words{g_sent};
    g_sent++;
    socket->SendTo(reinterpret_cast<uint8_t*>(words.data()), sizeof words, 0, to);
}

void
ReceiveNumbered(Ptr<Socket> socket)
{
    while (Ptr<Packet> packet = socket->Recv())
    {
        uint32_t number = 0;
        packet->CopyData(reinterpret_cast<uint8_t*>(&number), sizeof number);
        g_distinct.insert(number);
        g_received++;
    }
}

void
AddMobility(const NodeContainer& nodes, double speed)
{
    auto area = CreateObject<RandomRectanglePositionAllocator>();
    area->SetAttribute("X", StringValue("ns3::UniformRandomVariable[Max=1500]"));
    area->SetAttribute("Y", StringValue("ns3::UniformRandomVariable[Max=300]"));
    area->AssignStreams(0);
    MobilityHelper mobility;
    mobility.SetPositionAllocator(area);
    if (speed > 0)
    {
        mobility.SetMobilityModel(
            "ns3::RandomWaypointMobilityModel",
            "Speed",
            StringValue("ns3::UniformRandomVariable[Max=" + std::to_string(speed) + "]"),
            "Pause",
            StringValue("ns3::ConstantRandomVariable[Constant=0]"),
            "PositionAllocator",
            PointerValue(area));
    }
    mobility.Install(nodes);
    mobility.AssignStreams(nodes, 10);
}

NetDeviceContainer
AddWifi(const NodeContainer& nodes)
{
    WifiHelper wifi;
    wifi.SetStandard(WIFI_STANDARD_80211b);
    wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager");
    WifiMacHelper mac;
    mac.SetType("ns3::AdhocWifiMac");
    YansWifiChannelHelper channel;
    channel.AddPropagationLoss("ns3::RangePropagationLossModel"); // 250 m
    channel.SetPropagationDelay("ns3::ConstantSpeedPropagationDelayModel");
    YansWifiPhyHelper phy;
    phy.SetChannel(channel.Create());
    return wifi.Install(phy, mac, nodes);
}

void
AddStack(const NodeContainer& nodes, const std::string& protocol)
{
    AodvHelper aodv;
    OlsrHelper olsr;
    DsdvHelper dsdv;
    DsrHelper dsr;
    std::map<std::string, Ipv4RoutingHelper*> own{{"aodv", &aodv},
                                                  {"olsr", &olsr},
                                                  {"dsdv", &dsdv}};
    InternetStackHelper stack;
    if (own.count(protocol))
    {
        stack.SetRoutingHelper(*own[protocol]);
    }
    else if (protocol != "dsr")
    {
        stack.SetRoutingHelper(
            HopbridgeHelper(protocol)); // the only line that is specific to hopbridge
    }
    stack.Install(nodes);
    if (protocol == "dsr")
    {
        DsrMainHelper().Install(dsr, nodes);
    }
}

/// ns-3's protocols do best without ARP, and AODV only with entries marked permanent.
void
FillArpCache(Ptr<Node> node, const Ipv4InterfaceContainer& everyone)
{
    Ptr<ArpCache> cache = node->GetObject<Ipv4L3Protocol>()->GetInterface(1)->GetArpCache();
    for (auto other = everyone.Begin(); other != everyone.End(); ++other)
    {
        ArpCache::Entry* entry = cache->Add(other->first->GetAddress(1, 0).GetLocal());
        entry->SetMacAddress(other->first->GetNetDevice(1)->GetAddress());
        entry->MarkPermanent();
    }
}

} // namespace

int
main(int argc, char** argv)
{
    for (std::string mode : {"ConstantRateWifiManager::DataMode",
                             "ConstantRateWifiManager::ControlMode",
                             "WifiRemoteStationManager::NonUnicastMode"})
    {
        Config::SetDefault("ns3::" + mode, StringValue("DsssRate11Mbps"));
    }
    std::string protocol = "vrr";
    double speed = 0;
    CommandLine flags;
    flags.AddValue("protocol", "one of hopbridge's, or aodv, olsr, dsdv or dsr", protocol);
    flags.AddValue("speed", "top speed in m/s", speed);
    flags.Parse(argc, argv);

    NodeContainer nodes(NODES);
    AddMobility(nodes, speed);
    NetDeviceContainer devices = AddWifi(nodes);
    AddStack(nodes, protocol);
    Ipv4InterfaceContainer interfaces =
        Ipv4AddressHelper("10.1.1.0", "255.255.255.0").Assign(devices);

    auto random = CreateObject<UniformRandomVariable>();
    random->SetStream(5);
    for (uint32_t i = 0; i < NODES; i++)
    {
        FillArpCache(nodes.Get(i), interfaces);
        Ptr<Socket> socket = Socket::CreateSocket(nodes.Get(i), UdpSocketFactory::GetTypeId());
        socket->Bind(InetSocketAddress(Ipv4Address::GetAny(), PORT));
        socket->SetRecvCallback(MakeCallback(&ReceiveNumbered));
        Address to =
            InetSocketAddress(interfaces.GetAddress((i + random->GetInteger(1, NODES - 1)) % NODES),
                              PORT);
        double start = WARM_UP + random->GetValue();
        for (uint32_t second = 0; second < TRAFFIC; second++)
        {
            Simulator::ScheduleWithContext(i, Seconds(start + second), &SendNumbered, socket, to);
        }
    }

    FlowMonitorHelper monitor;
    monitor.InstallAll();
    Simulator::Stop(Seconds(WARM_UP + TRAFFIC + DRAIN));
    Simulator::Run();

    uint32_t monitored = 0;
    auto classifier = DynamicCast<Ipv4FlowClassifier>(monitor.GetClassifier());
    for (const auto& [id, flow] : monitor.GetMonitor()->GetFlowStats())
    {
        monitored += classifier->FindFlow(id).destinationPort == PORT ? flow.rxPackets : 0;
    }
    std::cout << protocol << ": sent " << g_sent << " delivered " << g_distinct.size()
              << " duplicates " << g_received - g_distinct.size() << " FlowMonitor " << monitored
              << std::endl;
    if (protocol == "dsr")
    {
        std::_Exit(EXIT_SUCCESS); // DSR can abort in Simulator::Destroy
    }
    Simulator::Destroy();
    return EXIT_SUCCESS;
}
