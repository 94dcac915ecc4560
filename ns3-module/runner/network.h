// SPDX-License-Identifier: BSD-3-Clause

#ifndef NETWORK_H
#define NETWORK_H

#include "battery.h"
#include "propagation-model.h"
#include "radio.h"
#include "scenario.h"

#include "ns3/node-container.h"
#include "ns3/queue-disc.h"

namespace runner
{

/// The IP interface of each node's radio.
constexpr uint32_t INTERFACE = 1;

/// A scenario's nodes, each with its path, one radio and one IP interface.
struct Network
{
    ns3::NodeContainer nodes;
    ns3::Ptr<PropagationModel> propagation;
    Radios radios;
    std::vector<ns3::Ptr<Battery>> batteries; ///< empty, or one for each node
    bool builtIn{false};                      ///< whether the protocol is one of ns-3's own

    /// Returns the queues above a node's MAC.
    std::vector<ns3::Ptr<ns3::QueueDisc>> GetQueues(uint32_t node) const;
};

Network BuildNetwork(const Scenario& scenario);

} // namespace runner

#endif // NETWORK_H
