// SPDX-License-Identifier: BSD-3-Clause

// Holds the module to the table of packet outcomes that all three hosts share.

#include "test-network.h"

#include "ns3/hopbridge-routing-protocol.h"
#include "ns3/string.h"
#include "ns3/traffic-control-helper.h"

#include <fstream>

namespace ns3::hopbridge::test
{

namespace
{

/// One row of the table, which explains the columns.
struct Row
{
    std::string source;
    std::string receiver;
    std::string link;
    std::string fault;
    std::string outcome;
};

/// Arranges for a fault at the source, when its packet enters the protocol.
void
ArrangeFault(Ptr<Node> source, const std::string& fault)
{
    auto onSend = [source, fault](const Ipv4Header&, Ptr<const Packet>) {
        // A socket would refuse the packet if the interface were down already.
        if (fault == "source-down")
        {
            source->GetObject<Ipv4>()->SetDown(1);
        }
        else if (fault == "source-fails")
        {
            Simulator::ScheduleNow(&Ipv4::SetDown, source->GetObject<Ipv4>(), 1);
        }
        else if (fault == "source-leaves")
        {
            Simulator::ScheduleNow(&RoutingProtocol::Leave, source->GetObject<RoutingProtocol>());
        }
    };
    source->GetObject<RoutingProtocol>()->TraceConnectWithoutContext(
        "Send",
        Callback<void, const Ipv4Header&, Ptr<const Packet>>(onSend));
}

void
TestRow(Case& t, const Row& row, Medium medium, uint32_t bytes)
{
    Line line(2, medium, "scripted:source=" + row.source + ":receiver=" + row.receiver);
    if (row.link == "full")
    {
        TrafficControlHelper control;
        if (medium != WPAN)
        {
            control.Uninstall(line.devices.Get(0));
        }
        control.SetRootQueueDisc("ns3::FifoQueueDisc", "MaxSize", StringValue("1B"));
        control.Install(line.devices.Get(0));
    }
    Flow& flow = line.Connect(0, 1);
    Run(5);
    if (row.link == "broken")
    {
        line.MoveAway(1);
    }
    ArrangeFault(line[0], row.fault);
    flow.Send(1, 0, bytes);
    Run(5);
    if (row.fault == "receiver-fails")
    {
        line[1]->GetObject<Ipv4>()->SetDown(1);
    }
    Run(5);

    std::string outcome = flow.received > 0 ? "delivered" : "under-way";
    if (!line.reasons.empty())
    {
        outcome = line.reasons.begin()->first;
    }
    EXPECT(outcome, ==, row.outcome);
    EXPECT(flow.received + line.traced["Drop"], ==, row.outcome == "under-way" ? 0 : 1);
}

class OutcomeSuite : public TestSuite
{
  public:
    OutcomeSuite()
        : TestSuite("hopbridge-outcome")
    {
        std::ifstream table(OUTCOME_TABLE);
        uint32_t rows = 0;
        for (std::string text; std::getline(table, text);)
        {
            if (!text.empty() && text[0] != '#')
            {
                AddRow(text);
                rows++;
            }
        }
        AddTestCase(new Case("the table has rows", [rows](Case& t) { EXPECT(rows, >, 0); }));
    }

  private:
    void AddRow(const std::string& text)
    {
        Row row;
        std::istringstream(text) >> row.source >> row.receiver >> row.link >> row.fault >>
            row.outcome;
        AddTestCase(new Case(text + " on Wi-Fi", [row](Case& t) { TestRow(t, row, WIFI_B, 20); }));
        AddTestCase(
            new Case(text + " in fragments", [row](Case& t) { TestRow(t, row, WPAN, 300); }));
    }
} g_outcomeSuite;

} // namespace
} // namespace ns3::hopbridge::test
