// SPDX-License-Identifier: BSD-3-Clause

#include "test-network.h"

#include "ns3/constant-acceleration-mobility-model.h"
#include "ns3/double.h"
#include "ns3/mobility-helper.h"
#include "ns3/pointer.h"
#include "ns3/string.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-phy.h"
#include "ns3/yans-wifi-helper.h"

namespace ns3::hopbridge::test
{

namespace
{

/// For each reception: the time, the node, and the frame's size or the negated reason for a drop.
using Receptions = std::vector<std::tuple<int64_t, uint32_t, int>>;

void
NoteHeard(Receptions* all, uint32_t node, Ptr<const Packet> frame)
{
    all->emplace_back(Now().GetNanoSeconds(), node, frame->GetSize());
}

void
NoteMissed(Receptions* all, uint32_t node, Ptr<const Packet>, WifiPhyRxfailureReason reason)
{
    all->emplace_back(Now().GetNanoSeconds(), node, -reason);
}

void
InstallMobility(const NodeContainer& nodes, const std::string& model)
{
    StringValue anywhere("ns3::UniformRandomVariable[Min=0|Max=900]");
    auto area =
        CreateObjectWithAttributes<RandomRectanglePositionAllocator>("X", anywhere, "Y", anywhere);
    area->AssignStreams(1);
    MobilityHelper mobility;
    mobility.SetPositionAllocator(area);
    StringValue speed("ns3::UniformRandomVariable[Min=1|Max=90]");
    if (model == "ns3::RandomWaypointMobilityModel")
    {
        mobility.SetMobilityModel(model, "Speed", speed, "PositionAllocator", PointerValue(area));
    }
    else
    {
        mobility.SetMobilityModel(model);
    }
    mobility.Install(nodes);
    mobility.AssignStreams(nodes, 100);
    for (uint32_t i = 0; i < nodes.GetN(); i++)
    {
        auto own = nodes.Get(i)->GetObject<MobilityModel>();
        if (auto accelerating = DynamicCast<ConstantAccelerationMobilityModel>(own))
        {
            accelerating->SetVelocityAndAcceleration({}, {i % 7 * 4.0, i % 5 * 4.0, 0});
        }
        else if (model == "ns3::ConstantPositionMobilityModel")
        {
            Simulator::Schedule(MilliSeconds(150 * i),
                                &MobilityModel::SetPosition,
                                own,
                                area->GetNext());
        }
    }
}

Receptions
RecordReceptions(Case& t, const std::string& model, bool indexed)
{
    NodeContainer nodes(40);
    YansWifiChannelHelper channel;
    channel.SetPropagationDelay("ns3::ConstantSpeedPropagationDelayModel");
    channel.AddPropagationLoss("ns3::RangePropagationLossModel", "MaxRange", DoubleValue(200));
    YansWifiPhyHelper phy;
    phy.SetChannel(channel.Create());
    WifiMacHelper mac;
    mac.SetType("ns3::AdhocWifiMac");
    WifiHelper wifi;
    wifi.SetStandard(WIFI_STANDARD_80211b);
    wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager",
                                 "DataMode",
                                 StringValue("DsssRate1Mbps"),
                                 "ControlMode",
                                 StringValue("DsssRate1Mbps"));
    NetDeviceContainer devices = wifi.Install(phy, mac, nodes);
    wifi.AssignStreams(devices, 1000);
    if (indexed)
    {
        IndexWifiChannel(devices);
    }
    InstallMobility(nodes, model);
    Receptions receptions;
    for (uint32_t i = 0; i < devices.GetN(); i++)
    {
        auto device = DynamicCast<WifiNetDevice>(devices.Get(i));
        Ptr<WifiPhy> radio = device->GetPhy();
        radio->TraceConnectWithoutContext("PhyRxEnd",
                                          MakeBoundCallback(&NoteHeard, &receptions, i));
        radio->TraceConnectWithoutContext("PhyRxDrop",
                                          MakeBoundCallback(&NoteMissed, &receptions, i));
        // All nodes send at nearly the same time, so that frames collide.
        for (uint32_t round = 1; round <= 12; round++)
        {
            Simulator::Schedule(MilliSeconds(500 * round) + MicroSeconds(300 * i), [device, i] {
                device->Send(Create<Packet>(100 + i), device->GetBroadcast(), 1);
            });
        }
    }
    Run(7);
    EXPECT(devices.Get(0)->GetChannel()->GetNDevices(), ==, 40);
    Simulator::Destroy();
    return receptions;
}

class ChannelSuite : public TestSuite
{
  public:
    ChannelSuite()
        : TestSuite("hopbridge-channel")
    {
        for (std::string model : {"ns3::ConstantPositionMobilityModel",
                                  "ns3::RandomWaypointMobilityModel",
                                  "ns3::ConstantAccelerationMobilityModel"})
        {
            AddTestCase(new Case("the index changes no reception under " + model.substr(5),
                                 [model](Case& t) {
                                     Receptions stock = RecordReceptions(t, model, false);
                                     EXPECT(stock.size(), >, 1000);
                                     EXPECT(RecordReceptions(t, model, true) == stock, ==, true);
                                 }));
        }
    }
} g_channelSuite;

} // namespace

} // namespace ns3::hopbridge::test
