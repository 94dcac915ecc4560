// SPDX-License-Identifier: BSD-3-Clause

#include "node-life-cycle.h"

#include "ns3/hopbridge-routing-protocol.h"
#include "ns3/ipv4.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <iomanip>

using namespace ns3;

namespace runner
{

namespace
{

/// Longer than either MAC needs to empty a full queue when no frame is acknowledged.
constexpr double DRAIN_SECONDS = 2;
constexpr double POLL_SECONDS = 100e-6;

void
Flush(QueueDisc& queue)
{
    while (queue.GetNPackets() > 0)
    {
        Ptr<QueueDiscItem> discarded = queue.Dequeue();
        if (!discarded)
        {
            return;
        }
    }
}

} // namespace

NodeLifeCycle::NodeLifeCycle(const Scenario& scenario, const Network& network)
    : m_network(network),
      m_nodes(scenario.paths.size())
{
    for (uint32_t node = 0; node < network.batteries.size(); node++)
    {
        network.batteries[node]->OnEmpty([this, node] {
            m_deaths.push_back(Now());
            m_nodes[node].isDead = true;
            Stop(node, false);
        });
        network.batteries[node]->Switch(true);
    }
    Simulator::Schedule(scenario.trafficStart, &NodeLifeCycle::ReadBatteries, this, -1);
    Simulator::Schedule(scenario.trafficEnd, &NodeLifeCycle::ReadBatteries, this, 1);
    // These are scheduled before any packet, so an event precedes the packets of the same time.
    for (const Scenario::Event& event : scenario.events)
    {
        if (event.at.IsZero())
        {
            Apply(event);
        }
        else
        {
            Simulator::ScheduleWithContext(event.node, event.at, [this, &event] { Apply(event); });
        }
    }
}

void
NodeLifeCycle::OnReturn(uint32_t node, std::function<void()> action)
{
    m_nodes[node].onReturn = std::move(action);
}

bool
NodeLifeCycle::IsUp(uint32_t node) const
{
    return m_nodes[node].isUp;
}

bool
NodeLifeCycle::WentDown(uint32_t node, Time after, Time by) const
{
    const std::vector<Time>& downTimes = m_nodes[node].downTimes;
    auto next = std::upper_bound(downTimes.begin(), downTimes.end(), after);
    return next != downTimes.end() && *next <= by;
}

void
NodeLifeCycle::Apply(const Scenario::Event& event)
{
    if (event.kind == "start")
    {
        Start(event.node);
    }
    else
    {
        Stop(event.node, event.kind == "leave");
    }
}

void
NodeLifeCycle::Start(uint32_t node)
{
    NodeState& state = m_nodes[node];
    if (state.isUp || state.isDead)
    {
        return;
    }
    // Frames that were queued before the node went down must not reach any other node.
    SetRadioOn(node, false);
    WhenIdle(node, Now() + Seconds(DRAIN_SECONDS), [this, node] {
        m_nodes[node].isUp = true;
        SetRadioOn(node, true);
        if (!m_network.builtIn)
        {
            m_network.nodes.Get(node)->GetObject<Ipv4>()->SetUp(INTERFACE);
        }
        if (m_nodes[node].onReturn)
        {
            m_nodes[node].onReturn();
        }
    });
}

void
NodeLifeCycle::Stop(uint32_t node, bool gracefully)
{
    NodeState& state = m_nodes[node];
    bool wasUp = state.isUp;
    auto routing = m_network.nodes.Get(node)->GetObject<hopbridge::RoutingProtocol>();
    if (wasUp)
    {
        state.isUp = false;
        state.downTimes.push_back(Now());
    }
    if (wasUp && routing && gracefully)
    {
        routing->Leave();
        WhenIdle(node, Now() + Seconds(DRAIN_SECONDS), [this, node] { SetRadioOn(node, false); });
        return;
    }
    if (wasUp && routing)
    {
        routing->GetObject<Ipv4>()->SetDown(INTERFACE);
    }
    SetRadioOn(node, false);
}

void
NodeLifeCycle::SetRadioOn(uint32_t node, bool on)
{
    m_nodes[node].wait.Cancel();
    m_network.propagation->SetDisconnected(node, !on);
    if (!m_network.batteries.empty())
    {
        m_network.batteries[node]->Switch(on);
    }
    if (!on)
    {
        for (const Ptr<QueueDisc>& queue : m_network.GetQueues(node))
        {
            Flush(*queue);
        }
    }
}

void
NodeLifeCycle::WhenIdle(uint32_t node, Time deadline, std::function<void()> then)
{
    if (Now() >= deadline || m_network.radios[node]->IsIdle())
    {
        then();
        return;
    }
    m_nodes[node].wait = Simulator::Schedule(Seconds(POLL_SECONDS), [this, node, deadline, then] {
        WhenIdle(node, deadline, then);
    });
}

void
NodeLifeCycle::ReadBatteries(int sign)
{
    double seconds = 0;
    double joules = 0;
    for (const Ptr<Battery>& battery : m_network.batteries)
    {
        seconds += battery->GetOnTime().GetSeconds();
        joules += battery->GetSpentEnergy();
    }
    m_onSeconds += sign * seconds;
    m_joules += sign * joules;
}

void
NodeLifeCycle::Report(std::ostream& out) const
{
    if (m_network.batteries.empty())
    {
        return;
    }
    // These radios never sleep, so the observed time and the time switched on are equal.
    out << std::setprecision(17) << "hopbridge:radio " << m_onSeconds << ' ' << m_onSeconds << ' '
        << m_joules << "\nhopbridge:deaths";
    for (Time death : m_deaths)
    {
        out << ' ' << death.GetNanoSeconds();
    }
    out << '\n';
}

} // namespace runner
