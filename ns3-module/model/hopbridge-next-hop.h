// SPDX-License-Identifier: BSD-3-Clause

#ifndef HOPBRIDGE_NEXT_HOP_H
#define HOPBRIDGE_NEXT_HOP_H

#include "hopbridge-address-plan.h"

namespace ns3::hopbridge
{

/// A packet's next IP hop. Across a network that a core routes, one IP hop is many radio hops.
struct NextHop
{
    uint32_t interface;
    Ipv4Address address;
    Ptr<Node> node; ///< null if no node has the address
    bool viaCore;   ///< if false, the packet is sent as plain IP
};

/**
 * Returns the next hop for a packet, or nothing if there is no route.
 *
 * @param plan the simulation's addresses
 * @param ipv4 the node that has the packet
 * @param header the packet's header
 * @param device the only device that it may leave by, or null
 */
std::optional<NextHop> FindNextHop(AddressPlan& plan,
                                   Ptr<Ipv4> ipv4,
                                   const Ipv4Header& header,
                                   Ptr<NetDevice> device);

} // namespace ns3::hopbridge

#endif // HOPBRIDGE_NEXT_HOP_H
