// SPDX-License-Identifier: BSD-3-Clause

#include "test-network.h"

#include "ns3/constant-position-mobility-model.h"
#include "ns3/csma-helper.h"
#include "ns3/double.h"
#include "ns3/hopbridge-routing-protocol.h"
#include "ns3/inet-socket-address.h"
#include "ns3/ipv4-address-generator.h"
#include "ns3/lr-wpan-helper.h"
#include "ns3/lr-wpan-net-device.h"
#include "ns3/output-stream-wrapper.h"
#include "ns3/propagation-delay-model.h"
#include "ns3/propagation-loss-model.h"
#include "ns3/simple-channel.h"
#include "ns3/simple-net-device-helper.h"
#include "ns3/simple-net-device.h"
#include "ns3/single-model-spectrum-channel.h"
#include "ns3/string.h"
#include "ns3/udp-socket-factory.h"
#include "ns3/yans-wifi-helper.h"

namespace ns3::lrwpan
{
}

namespace ns3::hopbridge::test
{

namespace
{

constexpr double SPACING = 100;
constexpr double RANGE = 150;

std::vector<uint8_t>
Pattern(uint32_t bytes)
{
    std::vector<uint8_t> pattern(bytes);
    for (uint32_t i = 0; i < bytes; i++)
    {
        pattern[i] = i % 251;
    }
    return pattern;
}

NetDeviceContainer
MakeWifi(const NodeContainer& nodes, WifiStandard standard, const StringValue& rate)
{
    YansWifiChannelHelper channel;
    channel.SetPropagationDelay("ns3::ConstantSpeedPropagationDelayModel");
    channel.AddPropagationLoss("ns3::RangePropagationLossModel", "MaxRange", DoubleValue(RANGE));
    YansWifiPhyHelper phy;
    phy.SetChannel(channel.Create());
    WifiMacHelper mac;
    mac.SetType("ns3::AdhocWifiMac");
    WifiHelper wifi;
    wifi.SetStandard(standard);
    wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager", "DataMode", rate);
    NetDeviceContainer devices = wifi.Install(phy, mac, nodes);
    wifi.AssignStreams(devices, 10000);
    return devices;
}

NetDeviceContainer
MakeSimple(const NodeContainer& nodes)
{
    auto channel = CreateObjectWithAttributes<SimpleChannel>("Delay", StringValue("1ms"));
    NetDeviceContainer devices = SimpleNetDeviceHelper().Install(nodes, channel);
    for (uint32_t a = 0; a < nodes.GetN(); a++)
    {
        for (uint32_t b = 0; b < nodes.GetN(); b++)
        {
            if (a > b + 1 || b > a + 1)
            {
                channel->BlackList(DynamicCast<SimpleNetDevice>(devices.Get(a)),
                                   DynamicCast<SimpleNetDevice>(devices.Get(b)));
            }
        }
    }
    return devices;
}

NetDeviceContainer
MakeWpan(const NodeContainer& nodes)
{
    using namespace lrwpan;
    auto channel = CreateObject<SingleModelSpectrumChannel>();
    channel->AddPropagationLossModel(
        CreateObjectWithAttributes<RangePropagationLossModel>("MaxRange", DoubleValue(RANGE)));
    channel->SetPropagationDelayModel(CreateObject<ConstantSpeedPropagationDelayModel>());
    NetDeviceContainer devices;
    for (uint32_t i = 0; i < nodes.GetN(); i++)
    {
        auto device = CreateObject<LrWpanNetDevice>();
        device->SetChannel(channel);
        nodes.Get(i)->AddDevice(device);
        device->GetPhy()->SetMobility(nodes.Get(i)->GetObject<MobilityModel>());
        device->SetAddress(Mac16Address::Allocate());
        device->AssignStreams(10000 + 10 * i);
        devices.Add(device);
    }
    return devices;
}

void
Count(uint32_t* count, const Ipv4Header&, Ptr<const Packet>)
{
    ++*count;
}

void
CountDrop(Line* line, const Ipv4Header&, Ptr<const Packet>, const std::string& reason)
{
    line->traced["Drop"]++;
    line->reasons[reason]++;
}

} // namespace

Case::Case(const std::string& name, Body body)
    : TestCase(name),
      m_body(std::move(body))
{
}

void
Case::DoRun()
{
    m_body(*this);
    Simulator::Destroy();
}

std::string
NameOf(Medium medium)
{
    return std::vector{"Wi-Fi b", "Wi-Fi n", "simple", "CSMA", "LR-WPAN"}.at(medium);
}

NetDeviceContainer
MakeLine(const NodeContainer& nodes, Medium medium)
{
    for (uint32_t i = 0; i < nodes.GetN(); i++)
    {
        if (!nodes.Get(i)->GetObject<MobilityModel>())
        {
            auto mobility = CreateObject<ConstantPositionMobilityModel>();
            mobility->SetPosition({SPACING * i, 0, 0});
            nodes.Get(i)->AggregateObject(mobility);
        }
    }
    CsmaHelper csma;
    csma.SetChannelAttribute("DataRate", StringValue("100Mbps"));
    switch (medium)
    {
    case WIFI_B:
        return MakeWifi(nodes, WIFI_STANDARD_80211b, StringValue("DsssRate11Mbps"));
    case WIFI_N:
        return MakeWifi(nodes, WIFI_STANDARD_80211n, StringValue("HtMcs7"));
    case SIMPLE:
        return MakeSimple(nodes);
    case WPAN:
        return MakeWpan(nodes);
    default:
        return csma.Install(nodes);
    }
}

void
Run(double seconds)
{
    Simulator::Stop(Seconds(seconds));
    Simulator::Run();
}

void
Flow::Send(uint32_t count, double interval, uint32_t bytes)
{
    for (uint32_t i = 0; i < count; i++)
    {
        Simulator::ScheduleWithContext(
            sender->GetNode()->GetId(),
            Seconds(i * interval),
            [this, bytes] {
                int result = sender->SendTo(Create<Packet>(Pattern(bytes).data(), bytes), 0, to);
                sent += result >= 0;
            });
    }
}

void
Flow::Read(Ptr<Socket> socket)
{
    while (Ptr<Packet> packet = socket->Recv())
    {
        std::vector<uint8_t> bytes(packet->GetSize());
        packet->CopyData(bytes.data(), bytes.size());
        received += bytes == Pattern(bytes.size());
        SocketIpTtlTag ttl;
        lastTtl = packet->PeekPacketTag(ttl) ? ttl.GetTtl() : 0;
        arrivals.push_back(Now());
    }
}

Line::Line(uint32_t count, Medium medium)
    : nodes(count),
      devices(MakeLine(nodes, medium))
{
}

Line::Line(uint32_t count, Medium medium, const std::string& protocol)
    : Line(count, medium)
{
    Install(HopbridgeHelper(protocol));
    Assign();
}

void
Line::Install(const Ipv4RoutingHelper& routing)
{
    InternetStackHelper stack;
    stack.SetIpv6StackInstall(false);
    stack.SetRoutingHelper(routing);
    stack.Install(nodes);
    HopbridgeHelper().AssignStreams(nodes, 0);
    for (uint32_t i = 0; i < nodes.GetN(); i++)
    {
        auto protocol = nodes.Get(i)->GetObject<RoutingProtocol>();
        for (const char* source : {"Send", "Forward", "Deliver"})
        {
            protocol->TraceConnectWithoutContext(source,
                                                 MakeBoundCallback(&Count, &traced[source]));
        }
        protocol->TraceConnectWithoutContext("Drop", MakeBoundCallback(&CountDrop, this));
    }
}

void
Line::Assign()
{
    Ipv4AddressHelper("10.1.0.0", "255.255.0.0").Assign(devices);
}

Ptr<Node>
Line::operator[](uint32_t index) const
{
    return nodes.Get(index);
}

Ipv4Address
Line::AddressOf(uint32_t index) const
{
    return nodes.Get(index)->GetObject<Ipv4>()->GetAddress(1, 0).GetLocal();
}

void
Line::MoveAway(uint32_t index) const
{
    nodes.Get(index)->GetObject<MobilityModel>()->SetPosition({SPACING * index, 10 * RANGE, 0});
}

std::string
Line::TableOf(uint32_t index) const
{
    std::ostringstream text;
    nodes.Get(index)->GetObject<RoutingProtocol>()->PrintRoutingTable(
        Create<OutputStreamWrapper>(&text));
    return text.str();
}

Flow&
Line::Connect(Ptr<Node> from, Ptr<Node> receiver, Ipv4Address to)
{
    if (m_flows.empty())
    {
        m_monitor.InstallAll();
    }
    Flow& flow = m_flows.emplace_back();
    uint16_t port = 9000 + m_flows.size();
    flow.to = InetSocketAddress(to, port);
    flow.sender = Socket::CreateSocket(from, UdpSocketFactory::GetTypeId());
    flow.sender->SetAllowBroadcast(true);
    Ptr<Socket> sink = Socket::CreateSocket(receiver, UdpSocketFactory::GetTypeId());
    sink->Bind(InetSocketAddress(Ipv4Address::GetAny(), port));
    sink->SetIpRecvTtl(true);
    sink->SetRecvCallback(MakeCallback(&Flow::Read, &flow));
    return flow;
}

Flow&
Line::Connect(uint32_t from, uint32_t to)
{
    return Connect(nodes.Get(from), nodes.Get(to), AddressOf(to));
}

FlowMonitor::FlowStats
Line::GetMonitored()
{
    FlowMonitor::FlowStats sum{};
    for (const auto& [id, flow] : m_monitor.GetMonitor()->GetFlowStats())
    {
        sum.txPackets += flow.txPackets;
        sum.rxPackets += flow.rxPackets;
        sum.lostPackets += flow.lostPackets;
        sum.timesForwarded += flow.timesForwarded;
    }
    return sum;
}

} // namespace ns3::hopbridge::test
