// SPDX-License-Identifier: BSD-3-Clause

// Tests of interfaces, addresses, gateways, and several simulations in one process.

#include "test-network.h"

#include "ns3/csma-helper.h"
#include "ns3/hopbridge-routing-protocol.h"
#include "ns3/ipv4-list-routing-helper.h"
#include "ns3/ipv4-static-routing-helper.h"
#include "ns3/mobility-model.h"
#include "ns3/output-stream-wrapper.h"
#include "ns3/point-to-point-helper.h"
#include "ns3/yans-wifi-helper.h"

#include <numeric>

namespace ns3::hopbridge::test
{

namespace
{

void
TestDownAndUp(Case& t, Medium medium, const std::string& protocol)
{
    Line line(4, medium, protocol);
    Flow& flow = line.Connect(0, 3);
    Run(WARM_UP);
    for (uint32_t node : {0, 1, 3})
    {
        uint32_t before = flow.received;
        Ptr<Ipv4> ipv4 = line[node]->GetObject<Ipv4>();
        ipv4->SetDown(1);
        flow.Send(10, 1);
        Run(WARM_UP);
        EXPECT(flow.received, ==, before);
        EXPECT_IN(line.TableOf(node), "Interface 1: down");
        ipv4->SetUp(1);
        Run(WARM_UP);
        flow.Send(10);
        Run(2);
        EXPECT(flow.received, ==, before + 10);
    }
    EXPECT(flow.sent, ==, 50); // the source's socket refuses 10 while its interface is down
    EXPECT(line.traced["Drop"], ==, 20);
    EXPECT(line.GetMonitored().lostPackets, ==, 20);
}

void
TakeDown(Ptr<Ipv4> ipv4, const Ipv4Header&, Ptr<const Packet>)
{
    ipv4->SetDown(1);
}

void
TestDownFromTrace(Case& t, const std::string& source, uint32_t node)
{
    Line line(3, WIFI_B, "vrr");
    Flow& flow = line.Connect(0, 2);
    Run(WARM_UP);
    line[node]->GetObject<RoutingProtocol>()->TraceConnectWithoutContext(
        source,
        MakeBoundCallback(&TakeDown, line[node]->GetObject<Ipv4>()));
    flow.Send(5, 0);
    Run(WARM_UP);
    EXPECT(flow.received, <=, 1);
    EXPECT(line.GetMonitored().lostPackets + flow.received, ==, 5);
}

void
TestLateAndChangedAddresses(Case& t)
{
    Line line(3, SIMPLE);
    line.Install(HopbridgeHelper("gpsr"));
    Run(5);
    auto give = [&](uint32_t node, const char* address) {
        Ptr<Ipv4> ipv4 = line[node]->GetObject<Ipv4>();
        if (ipv4->GetNInterfaces() == 1)
        {
            ipv4->SetUp(ipv4->AddInterface(line.devices.Get(node)));
        }
        ipv4->AddAddress(1, Ipv4InterfaceAddress(address, "/24"));
    };
    auto delivers = [&](const char* address) {
        Flow& flow = line.Connect(line[0], line[2], address);
        Run(WARM_UP);
        flow.Send(1);
        Run(1);
        return flow.received == 1;
    };
    give(0, "10.2.0.1");
    give(1, "10.2.0.2");
    give(2, "10.2.0.3");
    EXPECT(delivers("10.2.0.3"), ==, true);
    give(2, "10.2.0.4");
    EXPECT(delivers("10.2.0.4"), ==, true);
    line[2]->GetObject<Ipv4>()->RemoveAddress(1, 0);
    EXPECT(delivers("10.2.0.4"), ==, true);
    EXPECT(delivers("10.2.0.3"), ==, false);
    EXPECT(line.reasons["unreachable"], ==, 1);
}

/// An interface has the address 0.0.0.0, as a DHCP client's has before its lease.
void
TestUnspecifiedAddress(Case& t)
{
    Line line(2, WIFI_B);
    line.Install(HopbridgeHelper("vrr"));
    Ptr<Ipv4> ipv4 = line[0]->GetObject<Ipv4>();
    ipv4->AddAddress(ipv4->AddInterface(line.devices.Get(0)),
                     Ipv4InterfaceAddress("0.0.0.0", "/0"));
    ipv4->SetUp(1);
    line.Connect(line[0], line[1], "10.1.0.2").Send(1);
    Run(1);
    EXPECT(line.reasons["node-down"], ==, 1);
}

void
TestAccessPoint(Case& t)
{
    Line line(3, WIFI_B, "vrr");
    NodeContainer cell(line[2]);
    cell.Create(1);
    MakeLine(NodeContainer(cell.Get(1)), SIMPLE); // only to give the node a mobility model
    cell.Get(1)->GetObject<MobilityModel>()->SetPosition({205, 0, 0});
    YansWifiPhyHelper phy;
    phy.SetChannel(YansWifiChannelHelper::Default().Create());
    NetDeviceContainer devices;
    for (const char* type : {"ns3::ApWifiMac", "ns3::StaWifiMac"})
    {
        WifiMacHelper mac;
        mac.SetType(type);
        devices.Add(WifiHelper().Install(phy, mac, cell.Get(devices.GetN())));
    }
    InternetStackHelper stack;
    stack.SetRoutingHelper(HopbridgeHelper("vrr"));
    stack.Install(cell.Get(1));
    Ipv4AddressHelper("172.16.0.0", "255.255.255.0").Assign(devices);
    Flow& flow = line.Connect(cell.Get(1), line[0], line.AddressOf(0));
    Run(WARM_UP);
    flow.Send(5, 0.2);
    Run(2);
    EXPECT(flow.received, ==, 5);
    EXPECT_IN(line.TableOf(2), "Interface 2: plain IP");
}

void
TestSubnetForEachNode(Case& t)
{
    Line line(4, WIFI_B);
    line.Install(HopbridgeHelper("vrr"));
    Ipv4AddressHelper addresses("10.3.0.0", "255.255.255.0");
    for (uint32_t i = 0; i < 4; i++)
    {
        addresses.Assign(line.devices.Get(i));
        addresses.NewNetwork();
    }
    Flow& flow = line.Connect(0, 3);
    Run(WARM_UP);
    flow.Send(5);
    Run(1);
    EXPECT(flow.received, ==, 5);
}

enum Uplink
{
    PLAIN_HOST_ON_A_LINK,
    PLAIN_HOST_ON_A_LAN,
    SAME_STACK_ON_A_LINK,
    SAME_STACK_ON_A_LAN,
};

/// The wired host has no position, and a point-to-point link cannot carry hopbridge's EtherType.
void
TestGateway(Case& t, Uplink uplink, const std::string& protocol)
{
    Line line(4, WIFI_B, protocol);
    NodeContainer wired(line[3]);
    wired.Create(1);
    Ptr<Node> host = wired.Get(1);
    bool onLan = uplink == PLAIN_HOST_ON_A_LAN || uplink == SAME_STACK_ON_A_LAN;
    NetDeviceContainer wire =
        onLan ? CsmaHelper().Install(wired) : PointToPointHelper().Install(wired);
    InternetStackHelper stack;
    if (uplink >= SAME_STACK_ON_A_LINK)
    {
        stack.SetRoutingHelper(HopbridgeHelper(protocol));
    }
    stack.Install(host);
    Ipv4AddressHelper("172.16.0.0", "255.255.255.0").Assign(wire);
    if (uplink < SAME_STACK_ON_A_LINK)
    {
        Ipv4StaticRoutingHelper()
            .GetStaticRouting(host->GetObject<Ipv4>())
            ->SetDefaultRoute("172.16.0.1", 1);
    }
    std::vector<Flow*> flows{&line.Connect(line[0], host, "172.16.0.2"),
                             &line.Connect(host, line[0], line.AddressOf(0)),
                             &line.Connect(line[0], line[3], "172.16.0.1"),
                             &line.Connect(line[3], host, "172.16.0.2")};
    Run(WARM_UP);
    for (Flow* flow : flows)
    {
        flow->Send(5, 0.2);
        Run(2);
        EXPECT(flow->received, ==, 5);
    }
    EXPECT(flows[0]->lastTtl, ==, 61);
    EXPECT(flows[1]->lastTtl, ==, 61);
    EXPECT(line.GetMonitored().rxPackets, ==, 20);
    EXPECT(line.GetMonitored().timesForwarded, ==, 5 * (3 + 3 + 2));
    EXPECT_IN(line.TableOf(3), "Interface 2: plain IP");
}

/// Both ends of the line reach the host, and the static routes choose the far one.
void
TestChosenGateway(Case& t)
{
    Line line(4, WIFI_B);
    Ipv4StaticRoutingHelper fixed;
    Ipv4ListRoutingHelper list;
    list.Add(fixed, 0);
    list.Add(HopbridgeHelper("vrr"), 10);
    line.Install(list);
    line.Assign();
    Ptr<Node> host = CreateObject<Node>();
    InternetStackHelper().Install(host);
    Ipv4AddressHelper("172.16.0.0", "255.255.255.0")
        .Assign(CsmaHelper().Install(NodeContainer(host, line[0], line[3])));
    fixed.GetStaticRouting(line[1]->GetObject<Ipv4>())->SetDefaultRoute(line.AddressOf(3), 1);
    Flow& flow = line.Connect(line[1], host, "172.16.0.1");
    Run(WARM_UP);
    flow.Send(5, 0.2);
    Run(2);
    EXPECT(flow.received, ==, 5);
    EXPECT(flow.lastTtl, ==, 62);
}

void
TestTwoRadios(Case& t)
{
    Line line(3, WIFI_B, "vrr");
    NodeContainer others(2);
    NetDeviceContainer second = MakeLine(NodeContainer(others, NodeContainer(line[2])), WIFI_B);
    InternetStackHelper stack;
    stack.SetRoutingHelper(HopbridgeHelper("vrr"));
    stack.Install(others);
    Ipv4AddressHelper("10.9.0.0", "255.255.0.0").Assign(second);
    Flow& flow = line.Connect(line[0], others.Get(0), "10.9.0.1");
    Run(WARM_UP);
    flow.Send(5);
    Run(1);
    EXPECT(flow.received, ==, 5);
    EXPECT(flow.lastTtl, ==, 61);
}

void
TestExcludedInterface(Case& t)
{
    Line line(3, CSMA);
    HopbridgeHelper helper("vrr");
    helper.ExcludeInterface(line[2], 1);
    line.Install(helper);
    line.Assign();
    Flow& plain = line.Connect(0, 2);
    Run(WARM_UP);
    plain.Send(5);
    Run(1);
    EXPECT(plain.received, ==, 5);
    EXPECT(line.traced["Send"], ==, 0);
    EXPECT_IN(line.TableOf(2), "plain IP");
}

void
TestLongRoute(Case& t, const std::string& protocol)
{
    Line line(80, SIMPLE, protocol);
    Flow& unlimited = line.Connect(0, 79);
    Flow& limited = line.Connect(0, 79);
    limited.sender->SetIpTtl(64);
    Run(120);
    unlimited.Send(3);
    limited.Send(3);
    Run(5);
    EXPECT(unlimited.received, ==, 3);
    EXPECT(line.GetMonitored().timesForwarded, ==, 3 * 78);
    EXPECT(limited.received, ==, 0);
    EXPECT(line.reasons["ttl-expired"], ==, 3);
    EXPECT(line.GetMonitored().lostPackets, ==, 3);
}

void
TestPrinting(Case& t)
{
    Line line(2, WIFI_B, "vrr");
    std::ostringstream text;
    HopbridgeHelper::PrintRoutingTableAllAt(Seconds(WARM_UP), Create<OutputStreamWrapper>(&text));
    Run(WARM_UP + 1);
    EXPECT_IN(text.str(), "Node: 0; Time: +20s");
    EXPECT_IN(text.str(), "Interface 1: 10.1.0.2, 0 malformed frames");
    EXPECT_IN(line.TableOf(0), "  10.1.0.2 ");
}

/// Returns the sum of arrival times in a whole simulation, which ends with packets in transit.
Time
Fingerprint(Case& t, int64_t stream)
{
    Line line(5, WIFI_B, "vrr");
    EXPECT(HopbridgeHelper().AssignStreams(line.nodes, stream), ==, 5);
    Flow& flow = line.Connect(0, 4);
    flow.Send(2000, 0.01);
    Run(15.001);
    EXPECT(flow.received, >, 0);
    Simulator::Destroy();
    return std::accumulate(flow.arrivals.begin(), flow.arrivals.end(), Time(0));
}

void
TestSeveralSimulations(Case& t)
{
    Time first = Fingerprint(t, 100);
    EXPECT(Fingerprint(t, 200), !=, first);
    EXPECT(Fingerprint(t, 100), ==, first);
}

class TopologySuite : public TestSuite
{
  public:
    TopologySuite()
        : TestSuite("hopbridge-topology")
    {
        for (std::string protocol : {"vrr", "gpsr"})
        {
            auto add = [&](const std::string& name, Case::Body body) {
                AddTestCase(new Case(name + " with " + protocol, body));
            };
            for (Medium medium : {WIFI_B, SIMPLE})
            {
                add("down and up on " + NameOf(medium),
                    [=](Case& t) { TestDownAndUp(t, medium, protocol); });
            }
            for (Uplink uplink : {PLAIN_HOST_ON_A_LINK,
                                  PLAIN_HOST_ON_A_LAN,
                                  SAME_STACK_ON_A_LINK,
                                  SAME_STACK_ON_A_LAN})
            {
                add("gateway of kind " + std::to_string(uplink),
                    [=](Case& t) { TestGateway(t, uplink, protocol); });
            }
            add("79 hops", [=](Case& t) { TestLongRoute(t, protocol); });
        }
        uint32_t node = 0;
        for (std::string source : {"Send", "Forward", "Deliver"})
        {
            AddTestCase(new Case("down from within " + source,
                                 [=](Case& t) { TestDownFromTrace(t, source, node); }));
            node++;
        }
        AddTestCase(new Case("late and changed addresses", TestLateAndChangedAddresses));
        AddTestCase(new Case("an interface with no address yet", TestUnspecifiedAddress));
        AddTestCase(new Case("a station behind an access point", TestAccessPoint));
        AddTestCase(new Case("a subnet for each node", TestSubnetForEachNode));
        AddTestCase(new Case("a gateway chosen by a static route", TestChosenGateway));
        AddTestCase(new Case("a node with two radios", TestTwoRadios));
        AddTestCase(new Case("an excluded interface", TestExcludedInterface));
        AddTestCase(new Case("printing tables", TestPrinting));
        AddTestCase(new Case("several simulations, and AssignStreams", TestSeveralSimulations));
    }
} g_topologySuite;

} // namespace
} // namespace ns3::hopbridge::test
