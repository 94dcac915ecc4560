// SPDX-License-Identifier: BSD-3-Clause

// Tests of what applications expect of any IP routing protocol.

#include "test-network.h"

#include "ns3/boolean.h"
#include "ns3/bulk-send-helper.h"
#include "ns3/global-value.h"
#include "ns3/inet-socket-address.h"
#include "ns3/ipv4-list-routing-helper.h"
#include "ns3/ipv4-static-routing-helper.h"
#include "ns3/output-stream-wrapper.h"
#include "ns3/packet-sink-helper.h"
#include "ns3/packet-sink.h"
#include "ns3/uinteger.h"
#include "ns3/v4traceroute.h"

namespace ns3::hopbridge::test
{

namespace
{

void
TestUdp(Case& t, Medium medium, const std::string& protocol)
{
    Line line(5, medium, protocol);
    Flow& flow = line.Connect(0, 4);
    Run(WARM_UP);
    flow.Send(20, 0.5);
    Run(15);
    uint32_t relays = medium == CSMA ? 0 : 3;
    EXPECT(flow.received, ==, 20);
    EXPECT(flow.lastTtl, ==, 64 - relays);
    EXPECT(line.traced["Send"], ==, 20);
    EXPECT(line.traced["Forward"], ==, 20 * relays);
    EXPECT(line.traced["Deliver"], ==, 20);
    EXPECT(line.traced["Drop"], ==, 0);
    FlowMonitor::FlowStats monitored = line.GetMonitored();
    EXPECT(monitored.txPackets, ==, 20);
    EXPECT(monitored.rxPackets, ==, 20);
    EXPECT(monitored.lostPackets, ==, 0);
    EXPECT(monitored.timesForwarded, ==, 20 * relays);
}

void
TestFirstBurst(Case& t)
{
    Line line(3, WIFI_B, "vrr");
    Flow& flow = line.Connect(0, 2);
    Run(WARM_UP);
    flow.Send(20, 0);
    Run(1);
    EXPECT(flow.received, ==, 20);
}

void
TestLongPackets(Case& t, Medium medium)
{
    GlobalValue::Bind("ChecksumEnabled", BooleanValue(true));
    Line line(medium == WPAN ? 2 : 3, medium, "vrr");
    Flow& flow = line.Connect(0, line.nodes.GetN() - 1);
    Run(WARM_UP);
    // Some of these just fit a frame and some just do not, on each medium.
    std::vector<uint32_t> sizes{1, 1472, 2268, 5000};
    for (uint32_t size = 50; size < 100; size++)
    {
        sizes.push_back(size);
    }
    for (uint32_t size : sizes)
    {
        flow.Send(1, 0, size);
        Run(1);
    }
    EXPECT(flow.received, ==, sizes.size());
    EXPECT(line.GetMonitored().rxPackets, ==, sizes.size());
    EXPECT(line.GetMonitored().lostPackets, ==, 0);
    GlobalValue::Bind("ChecksumEnabled", BooleanValue(false));
}

void
TestTcp(Case& t, Medium medium, const std::string& protocol)
{
    const uint32_t bytes = medium == WPAN ? 5000 : 200000;
    Line line(4, medium, protocol);
    BulkSendHelper source("ns3::TcpSocketFactory", InetSocketAddress(line.AddressOf(3), 80));
    source.SetAttribute("MaxBytes", UintegerValue(bytes));
    source.Install(line[0]).Start(Seconds(WARM_UP));
    PacketSinkHelper sinks("ns3::TcpSocketFactory", InetSocketAddress(Ipv4Address::GetAny(), 80));
    Ptr<PacketSink> sink = DynamicCast<PacketSink>(sinks.Install(line[3]).Get(0));
    Run(WARM_UP + 100);
    EXPECT(sink->GetTotalRx(), ==, bytes);
}

void
CountReply(uint32_t* replies, Time)
{
    ++*replies;
}

void
CountNumberedReply(uint32_t* replies, uint16_t, Time)
{
    ++*replies;
}

void
TestPing(Case& t, Medium medium)
{
    Line line(4, medium, "vrr");
    uint32_t replies = 0;
    Ptr<Application> ping;
    // Ping replaced V4Ping in ns-3.38.
    if (TypeId type; TypeId::LookupByNameFailSafe("ns3::Ping", &type))
    {
        ping = ObjectFactory("ns3::Ping").Create<Application>();
        ping->SetAttribute("Destination", AddressValue(line.AddressOf(3)));
        ping->TraceConnectWithoutContext("Rtt", MakeBoundCallback(&CountNumberedReply, &replies));
    }
    else
    {
        ping = ObjectFactory("ns3::V4Ping").Create<Application>();
        ping->SetAttribute("Remote", Ipv4AddressValue(line.AddressOf(3)));
        ping->TraceConnectWithoutContext("Rtt", MakeBoundCallback(&CountReply, &replies));
    }
    line[0]->AddApplication(ping);
    ping->SetStartTime(Seconds(WARM_UP));
    ping->SetStopTime(Seconds(WARM_UP + 5));
    Run(WARM_UP + 4.9);
    EXPECT(replies, ==, 5);
}

void
TestTraceroute(Case& t, Medium medium, const std::string& protocol)
{
    Line line(5, medium, protocol);
    std::ostringstream text;
    auto trace =
        CreateObjectWithAttributes<V4TraceRoute>("Remote", Ipv4AddressValue(line.AddressOf(4)));
    trace->Print(Create<OutputStreamWrapper>(&text));
    line[0]->AddApplication(trace);
    trace->SetStartTime(Seconds(WARM_UP));
    Run(WARM_UP + 30);
    for (const char* hop : {"1 10.1.0.2", "2 10.1.0.3", "3 10.1.0.4", "4 10.1.0.5"})
    {
        EXPECT_IN(text.str(), hop);
    }
    EXPECT(text.str().find('*'), ==, std::string::npos);
    EXPECT(line.reasons["ttl-expired"], ==, 9);
    EXPECT(line.traced["Drop"], ==, 9);
}

void
TestBroadcastAndSelf(Case& t, Medium medium)
{
    Line line(3, medium, "vrr");
    std::vector<Flow*> near;
    std::vector<Flow*> far;
    for (const char* group : {"255.255.255.255", "10.1.255.255", "225.1.2.3"})
    {
        near.push_back(&line.Connect(line[0], line[1], group));
        far.push_back(&line.Connect(line[0], line[2], group));
    }
    near.push_back(&line.Connect(0, 0));
    near.push_back(&line.Connect(line[0], line[0], "127.0.0.1"));
    Run(1);
    for (const auto& [flows, expected] : {std::pair(near, 1), std::pair(far, 0)})
    {
        for (Flow* flow : flows)
        {
            flow->Send(1);
            Run(0.1);
            EXPECT(flow->sent, ==, 1);
            EXPECT(flow->received, ==, expected);
        }
    }
}

void
TestBoundSockets(Case& t)
{
    Line line(3, WIFI_B, "vrr");
    Flow& toAddress = line.Connect(0, 2);
    toAddress.sender->Bind(InetSocketAddress(line.AddressOf(0), 0));
    Flow& toDevice = line.Connect(0, 2);
    toDevice.sender->BindToNetDevice(line.devices.Get(0));
    Run(WARM_UP);
    toAddress.Send(3);
    toDevice.Send(3);
    Run(1);
    EXPECT(toAddress.received, ==, 3);
    EXPECT(toDevice.received, ==, 3);
}

void
TestListRouting(Case& t)
{
    Line line(4, WIFI_B);
    Ipv4ListRoutingHelper list;
    list.Add(Ipv4StaticRoutingHelper(), 0);
    list.Add(HopbridgeHelper("gpsr"), 10);
    line.Install(list);
    line.Assign();
    line[0]->GetObject<Ipv4>()->SetAttribute("IpForward", BooleanValue(false));
    Flow& flow = line.Connect(0, 3);
    Run(WARM_UP);
    flow.Send(5);
    Run(1);
    EXPECT(flow.received, ==, 5);
    EXPECT(line.GetMonitored().timesForwarded, ==, 10);

    line[1]->GetObject<Ipv4>()->SetAttribute("IpForward", BooleanValue(false));
    flow.Send(5);
    Run(1);
    EXPECT(flow.received, ==, 5);
    EXPECT(line.reasons["not-forwarded"], ==, 5);
    EXPECT(line.GetMonitored().lostPackets, ==, 5);
}

class TrafficSuite : public TestSuite
{
  public:
    TrafficSuite()
        : TestSuite("hopbridge-traffic")
    {
        for (Medium medium : {WIFI_B, WIFI_N, SIMPLE, CSMA, WPAN})
        {
            auto add = [&](const std::string& name, Case::Body body) {
                AddTestCase(new Case(name + " on " + NameOf(medium), body));
            };
            for (std::string protocol : {"vrr", "greedy", "gpsr"})
            {
                add("UDP with " + protocol, [=](Case& t) { TestUdp(t, medium, protocol); });
                add("TCP with " + protocol, [=](Case& t) { TestTcp(t, medium, protocol); });
                if (medium != CSMA)
                {
                    add("traceroute with " + protocol,
                        [=](Case& t) { TestTraceroute(t, medium, protocol); });
                }
            }
            add("long packets", [=](Case& t) { TestLongPackets(t, medium); });
            add("ping", [=](Case& t) { TestPing(t, medium); });
            if (medium != CSMA && medium != WPAN)
            {
                add("broadcasts go one hop", [=](Case& t) { TestBroadcastAndSelf(t, medium); });
            }
        }
        AddTestCase(new Case("a first burst arrives whole", TestFirstBurst));
        AddTestCase(new Case("bound sockets", TestBoundSockets));
        AddTestCase(new Case("in a routing list", TestListRouting));
    }
} g_trafficSuite;

} // namespace
} // namespace ns3::hopbridge::test
