// SPDX-License-Identifier: BSD-3-Clause

#include "hopbridge-address-plan.h"

#include "hopbridge-routing-protocol.h"

#include "ns3/channel.h"
#include "ns3/node-list.h"
#include "ns3/node.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-phy.h"

#include <deque>
#include <set>

namespace ns3::hopbridge
{

namespace
{

std::pair<uint32_t, uint32_t>
SubnetOf(const AddressPlan::Assignment& assignment)
{
    Ipv4Mask mask = assignment.address.GetMask();
    return {assignment.address.GetLocal().CombineMask(mask).Get(), mask.Get()};
}

/// Radios on one Channel object hear each other only on the same frequency.
std::optional<std::pair<uint32_t, uint32_t>>
ChannelOf(const AddressPlan::Assignment& assignment)
{
    Ptr<NetDevice> device = assignment.ipv4->GetNetDevice(assignment.interface);
    if (!device->GetChannel() || !RunsCore(assignment.ipv4, assignment.interface))
    {
        return std::nullopt;
    }
    Ptr<WifiNetDevice> wifi = DynamicCast<WifiNetDevice>(device);
    return std::pair(device->GetChannel()->GetId(),
                     wifi ? static_cast<uint32_t>(wifi->GetPhy()->GetFrequency()) : 0);
}

} // namespace

bool
RunsCore(Ptr<Ipv4> ipv4, uint32_t interface)
{
    Ptr<RoutingProtocol> routing = ipv4->GetObject<RoutingProtocol>();
    return routing && routing->IsRoutingOn(interface);
}

void
AddressPlan::Invalidate()
{
    if (!m_assignments.empty())
    {
        *this = AddressPlan();
    }
}

void
AddressPlan::Read()
{
    Invalidate();
    for (auto node = NodeList::Begin(); node != NodeList::End(); ++node)
    {
        Ptr<Ipv4> ipv4 = (*node)->GetObject<Ipv4>();
        for (uint32_t i = 0; ipv4 && i < ipv4->GetNInterfaces(); i++)
        {
            for (uint32_t j = 0; j < ipv4->GetNAddresses(i); j++)
            {
                Assignment assignment{ipv4, i, ipv4->GetAddress(i, j)};
                if (assignment.address.GetLocal().IsLocalhost())
                {
                    continue;
                }
                size_t index = m_assignments.size();
                m_assignments.push_back(assignment);
                m_byAddress.emplace(assignment.address.GetLocal().Get(), index);
                m_byNode[PeekPointer(ipv4)].push_back(index);
                m_subnets[SubnetOf(assignment)].push_back(index);
                if (auto channel = ChannelOf(assignment))
                {
                    m_channels[*channel].push_back(index);
                }
            }
        }
    }
}

std::optional<AddressPlan::Assignment>
AddressPlan::Find(Ipv4Address address)
{
    // A node that does not run hopbridge gives no notice when it gets an address.
    if (m_byAddress.count(address.Get()) == 0)
    {
        Read();
    }
    auto found = m_byAddress.find(address.Get());
    return found == m_byAddress.end() ? std::nullopt : std::optional(m_assignments[found->second]);
}

std::optional<AddressPlan::Step>
AddressPlan::FindStep(Ptr<Ipv4> from, Ipv4Address destination)
{
    std::optional<Assignment> assignment = Find(destination);
    if (!assignment)
    {
        return std::nullopt;
    }
    auto [entry, isNew] = m_stepsTo.try_emplace(destination.Get());
    Steps& steps = entry->second;
    if (isNew)
    {
        // Paths over subnets are preferred, because two subnets on one channel may be out of each
        // other's range and joined by a wire.
        steps = Search(*assignment, false);
        steps.merge(Search(*assignment, true));
    }
    auto found = steps.find(PeekPointer(from));
    return found == steps.end() ? std::nullopt : std::optional(found->second);
}

AddressPlan::Steps
AddressPlan::Search(const Assignment& destination, bool acrossChannels) const
{
    Steps steps;
    std::set<const std::vector<size_t>*> crossed;
    std::deque<const Ipv4*> queue{PeekPointer(destination.ipv4)};
    auto cross = [&](const Assignment& exit, const std::vector<size_t>& network) {
        if (crossed.count(&network))
        {
            return;
        }
        crossed.insert(&network);
        for (size_t index : network)
        {
            const Assignment& entry = m_assignments[index];
            if (entry.ipv4 != destination.ipv4 && entry.ipv4->IsUp(entry.interface) &&
                !steps.count(PeekPointer(entry.ipv4)))
            {
                steps.emplace(PeekPointer(entry.ipv4),
                              Step{entry.interface, exit.address.GetLocal()});
                queue.push_back(PeekPointer(entry.ipv4));
            }
        }
    };
    for (; !queue.empty(); queue.pop_front())
    {
        for (size_t index : m_byNode.at(queue.front()))
        {
            const Assignment& exit = m_assignments[index];
            if (!exit.ipv4->IsUp(exit.interface) ||
                (exit.ipv4 != destination.ipv4 && !exit.ipv4->IsForwarding(exit.interface)))
            {
                continue;
            }
            cross(exit, m_subnets.at(SubnetOf(exit)));
            if (auto channel = ChannelOf(exit); channel && acrossChannels)
            {
                cross(exit, m_channels.at(*channel));
            }
        }
    }
    return steps;
}

} // namespace ns3::hopbridge
