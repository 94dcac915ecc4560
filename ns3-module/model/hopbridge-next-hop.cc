// SPDX-License-Identifier: BSD-3-Clause

#include "hopbridge-next-hop.h"

#include "ns3/ipv4-list-routing.h"
#include "ns3/ipv4-route.h"
#include "ns3/node.h"

namespace ns3::hopbridge
{

namespace
{

using Step = AddressPlan::Step;

bool
MayUse(Ptr<Ipv4> ipv4, uint32_t interface, Ptr<NetDevice> device)
{
    return ipv4->IsUp(interface) && ipv4->GetNAddresses(interface) > 0 &&
           (!device || ipv4->GetNetDevice(interface) == device);
}

/// Finds the most specific of the node's own subnets that holds the destination.
std::optional<Step>
FindOnLink(Ptr<Ipv4> ipv4, Ipv4Address destination, Ptr<NetDevice> device)
{
    std::optional<Step> best;
    int bestLength = -1;
    for (uint32_t i = 0; i < ipv4->GetNInterfaces(); i++)
    {
        for (uint32_t j = 0; MayUse(ipv4, i, device) && j < ipv4->GetNAddresses(i); j++)
        {
            Ipv4InterfaceAddress own = ipv4->GetAddress(i, j);
            int length = own.GetLocal() == destination ? 33 : own.GetMask().GetPrefixLength();
            if (own.GetMask().IsMatch(own.GetLocal(), destination) && length > bestLength)
            {
                best = Step{i, destination};
                bestLength = length;
            }
        }
    }
    return best;
}

/// Asks the static and global routing in the same Ipv4ListRouting. Asking them changes no state.
std::optional<Step>
FindConfigured(Ptr<Ipv4> ipv4, const Ipv4Header& header, Ptr<NetDevice> device)
{
    Ptr<Ipv4ListRouting> list = DynamicCast<Ipv4ListRouting>(ipv4->GetRoutingProtocol());
    for (uint32_t i = 0; list && i < list->GetNRoutingProtocols(); i++)
    {
        int16_t priority;
        Ptr<Ipv4RoutingProtocol> other = list->GetRoutingProtocol(i, priority);
        // The types are compared by name, because one of their headers has moved between releases.
        if (std::string type = other->GetInstanceTypeId().GetName();
            type != "ns3::Ipv4StaticRouting" && type != "ns3::Ipv4GlobalRouting")
        {
            continue;
        }
        Socket::SocketErrno error;
        if (Ptr<Ipv4Route> route = other->RouteOutput(nullptr, header, device, error))
        {
            Ipv4Address gateway = route->GetGateway();
            return Step{
                static_cast<uint32_t>(ipv4->GetInterfaceForDevice(route->GetOutputDevice())),
                gateway.IsAny() ? header.GetDestination() : gateway};
        }
    }
    return std::nullopt;
}

/// Finds the interface for a broadcast or multicast.
std::optional<Step>
FindForGroup(Ptr<Ipv4> ipv4, Ipv4Address destination, Ptr<NetDevice> device)
{
    for (uint32_t i = 0; i < ipv4->GetNInterfaces(); i++)
    {
        if (MayUse(ipv4, i, device) && (device || RunsCore(ipv4, i)))
        {
            return Step{i, destination};
        }
    }
    return std::nullopt;
}

bool
IsSubnetBroadcast(Ptr<Ipv4> ipv4, const Step& step)
{
    for (uint32_t j = 0; j < ipv4->GetNAddresses(step.interface); j++)
    {
        if (ipv4->GetAddress(step.interface, j).GetBroadcast() == step.next)
        {
            return true;
        }
    }
    return false;
}

} // namespace

std::optional<NextHop>
FindNextHop(AddressPlan& plan, Ptr<Ipv4> ipv4, const Ipv4Header& header, Ptr<NetDevice> device)
{
    Ipv4Address destination = header.GetDestination();
    bool forGroup = destination.IsBroadcast() || destination.IsMulticast();
    std::optional<Step> onLink = FindOnLink(ipv4, destination, device);
    std::optional<Step> step = FindConfigured(ipv4, header, device);
    if (!step || (onLink && step->next == destination))
    {
        step = onLink;
    }
    if (!step)
    {
        step =
            forGroup ? FindForGroup(ipv4, destination, device) : plan.FindStep(ipv4, destination);
    }
    if (!step || destination.IsAny() || !MayUse(ipv4, step->interface, device))
    {
        return std::nullopt;
    }

    NextHop hop{step->interface, step->next, nullptr, false};
    if (forGroup || !RunsCore(ipv4, hop.interface) || IsSubnetBroadcast(ipv4, *step))
    {
        return hop;
    }
    hop.viaCore = true;
    if (std::optional<AddressPlan::Assignment> assignment = plan.Find(hop.address))
    {
        hop.node = assignment->ipv4->GetObject<Node>();
        hop.viaCore = assignment->ipv4 != ipv4 && RunsCore(assignment->ipv4, assignment->interface);
        // A core's address is the first address of its interface.
        Ipv4Address first = assignment->ipv4->GetAddress(assignment->interface, 0).GetLocal();
        hop.address = hop.viaCore && !first.IsAny() ? first : hop.address;
    }
    return hop;
}

} // namespace ns3::hopbridge
