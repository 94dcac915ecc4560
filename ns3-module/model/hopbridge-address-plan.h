// SPDX-License-Identifier: BSD-3-Clause

#ifndef HOPBRIDGE_ADDRESS_PLAN_H
#define HOPBRIDGE_ADDRESS_PLAN_H

#include "ns3/ipv4.h"

#include <map>
#include <optional>
#include <unordered_map>
#include <vector>

namespace ns3::hopbridge
{

/**
 * Records which node has which address, and which nodes join which subnets, as an administrator
 * would configure it. It finds the gateway for a packet. It knows nothing about the radio links
 * inside a subnet.
 */
class AddressPlan
{
  public:
    /// One address on one interface.
    struct Assignment
    {
        Ptr<Ipv4> ipv4;
        uint32_t interface;
        Ipv4InterfaceAddress address;
    };

    /// One step across a subnet.
    struct Step
    {
        uint32_t interface;
        Ipv4Address next;
    };

    /// Discards the plan, so that it is read from the nodes again at its next use.
    void Invalidate();

    /// Returns the interface that has an address, if there is one.
    std::optional<Assignment> Find(Ipv4Address address);

    /// Returns the first step of a path with the fewest subnets, over interfaces that are up.
    std::optional<Step> FindStep(Ptr<Ipv4> from, Ipv4Address destination);

  private:
    /// For each subnet or channel, the indices of its members in m_assignments.
    using Networks = std::map<std::pair<uint32_t, uint32_t>, std::vector<size_t>>;
    using Steps = std::unordered_map<const Ipv4*, Step>;

    void Read();
    Steps Search(const Assignment& destination, bool acrossChannels) const;

    std::vector<Assignment> m_assignments;
    std::unordered_map<uint32_t, size_t> m_byAddress;
    std::unordered_map<const Ipv4*, std::vector<size_t>> m_byNode;
    Networks m_subnets;
    Networks m_channels;
    std::unordered_map<uint32_t, Steps> m_stepsTo;
};

/// Returns whether an interface is configured to run a core, even if the interface is down.
bool RunsCore(Ptr<Ipv4> ipv4, uint32_t interface);

} // namespace ns3::hopbridge

#endif // HOPBRIDGE_ADDRESS_PLAN_H
