// SPDX-License-Identifier: BSD-3-Clause

#ifndef HOPBRIDGE_SINK_H
#define HOPBRIDGE_SINK_H

#include "ns3/ipv4-interface-address.h"
#include "ns3/node.h"

#include <string>

namespace ns3::hopbridge
{

/// Returns the node that a protocol's options name, or else the first that runs hopbridge.
Ptr<Node> FindSink(const std::string& protocol);

/// Returns the address of the sink's core. If there are several, it prefers the given subnet.
Ipv4Address FindSinkAddress(const std::string& protocol, const Ipv4InterfaceAddress& near);

} // namespace ns3::hopbridge

#endif // HOPBRIDGE_SINK_H
