// SPDX-License-Identifier: BSD-3-Clause

#ifndef NODE_LIFE_CYCLE_H
#define NODE_LIFE_CYCLE_H

#include "network.h"
#include "scenario.h"

#include <ostream>

namespace runner
{

/**
 * Takes nodes down and brings them back up, following the scenario's events and the batteries.
 *
 * A node that is down is disconnected from the channel. Its MAC still transmits the frames in its
 * queue, but no node receives them. A hopbridge protocol is stopped too. ns-3's own protocols
 * cannot be restarted, so they keep running, and a NodeDownFilter drops their frames.
 */
class NodeLifeCycle
{
  public:
    NodeLifeCycle(const Scenario& scenario, const Network& network);

    /// Sets the action to run each time that the node comes back up.
    void OnReturn(uint32_t node, std::function<void()> action);

    bool IsUp(uint32_t node) const;
    /// Returns whether the node went down in the interval (after, by].
    bool WentDown(uint32_t node, ns3::Time after, ns3::Time by) const;

    /// Prints the radios' energy use, if the nodes have batteries.
    void Report(std::ostream& out) const;

  private:
    struct NodeState
    {
        bool isUp{true};
        bool isDead{false};
        std::vector<ns3::Time> downTimes;
        ns3::EventId wait; ///< the next check of whether the MAC's queue is empty
        std::function<void()> onReturn;
    };

    void Apply(const Scenario::Event& event);
    void Start(uint32_t node);
    void Stop(uint32_t node, bool gracefully);
    void SetRadioOn(uint32_t node, bool on);
    void WhenIdle(uint32_t node, ns3::Time deadline, std::function<void()> then);
    /// Adds the batteries' readings to the totals if the sign is 1, and subtracts them if it is -1.
    void ReadBatteries(int sign);

    const Network& m_network;
    std::vector<NodeState> m_nodes;
    std::vector<ns3::Time> m_deaths;
    double m_onSeconds{0};
    double m_joules{0};
};

} // namespace runner

#endif // NODE_LIFE_CYCLE_H
