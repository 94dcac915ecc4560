// SPDX-License-Identifier: BSD-3-Clause

#ifndef TEST_NETWORK_H
#define TEST_NETWORK_H

#include "ns3/flow-monitor-helper.h"
#include "ns3/hopbridge-helper.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/simulator.h"
#include "ns3/socket.h"
#include "ns3/test.h"

#include <functional>
#include <list>
#include <map>
#include <sstream>

namespace ns3::hopbridge::test
{

/// Long enough for every protocol to converge on a short line.
constexpr double WARM_UP = 20;

/// A test case whose body is a function. It ends the simulation afterwards.
class Case : public TestCase
{
  public:
    using Body = std::function<void(Case&)>;
    Case(const std::string& name, Body body);

    template <class Actual, class Expected>
    void Compare(bool holds,
                 const Actual& actual,
                 const Expected& expected,
                 const char* what,
                 const char* file,
                 int line)
    {
        if (!holds)
        {
            std::ostringstream got;
            std::ostringstream wanted;
            got << actual;
            wanted << expected;
            ReportTestFailure(what, got.str(), wanted.str(), "", file, line);
        }
    }

  private:
    void DoRun() override;

    Body m_body;
};

/// Compares two values in a function whose Case is named t.
#define EXPECT(actual, op, expected)                                                               \
    do                                                                                             \
    {                                                                                              \
        auto value = (actual);                                                                     \
        decltype(value) limit = (expected);                                                        \
        t.Compare(value op limit,                                                                  \
                  value,                                                                           \
                  limit,                                                                           \
                  #actual " " #op " " #expected,                                                   \
                  __FILE__,                                                                        \
                  __LINE__);                                                                       \
    } while (false)

#define EXPECT_IN(text, words)                                                                     \
    t.Compare((text).find(words) != std::string::npos, text, words, "has", __FILE__, __LINE__)

enum Medium
{
    WIFI_B,
    WIFI_N,
    SIMPLE,
    CSMA, ///< the only medium on which every node hears every other
    WPAN,
};

/// Returns a medium's name, for use in the name of a test.
std::string NameOf(Medium medium);

/// Gives nodes positions 100 m apart, and devices that reach only the next node.
NetDeviceContainer MakeLine(const NodeContainer& nodes, Medium medium);

/// Runs the simulation for some more seconds.
void Run(double seconds);

/// UDP packets from one node to an address.
struct Flow
{
    /// Schedules packets, from now on.
    void Send(uint32_t count, double interval = 0.1, uint32_t bytes = 100);
    void Read(Ptr<Socket> socket);

    Ptr<Socket> sender;
    Address to;
    uint32_t sent{0};
    uint32_t received{0}; ///< counts only packets that are whole and unchanged
    uint32_t lastTtl{0};
    std::vector<Time> arrivals;
};

/// Nodes in a line, with the counts from hopbridge's trace sources and from FlowMonitor.
struct Line
{
    /// Makes the nodes and devices only.
    Line(uint32_t count, Medium medium);
    /// Also installs a protocol and assigns addresses.
    Line(uint32_t count, Medium medium, const std::string& protocol);

    void Install(const Ipv4RoutingHelper& routing);
    void Assign();

    Ptr<Node> operator[](uint32_t index) const;
    Ipv4Address AddressOf(uint32_t index) const;
    void MoveAway(uint32_t index) const;
    /// Returns a node's routing table.
    std::string TableOf(uint32_t index) const;

    Flow& Connect(Ptr<Node> from, Ptr<Node> receiver, Ipv4Address to);
    Flow& Connect(uint32_t from, uint32_t to);
    /// Returns FlowMonitor's counts, summed over flows.
    FlowMonitor::FlowStats GetMonitored();

    NodeContainer nodes;
    NetDeviceContainer devices;
    std::map<std::string, uint32_t> traced;  ///< by trace source
    std::map<std::string, uint32_t> reasons; ///< of drops

  private:
    FlowMonitorHelper m_monitor;
    std::list<Flow> m_flows;
};

} // namespace ns3::hopbridge::test

#endif // TEST_NETWORK_H
