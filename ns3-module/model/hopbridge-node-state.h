// SPDX-License-Identifier: BSD-3-Clause

#ifndef HOPBRIDGE_NODE_STATE_H
#define HOPBRIDGE_NODE_STATE_H

#include "ns3/node.h"

#include <hopbridge.h>

#include <string>

namespace ns3::hopbridge
{

/// Returns a node's position. Without a mobility model it fails, naming the protocol.
hb_position GetPosition(Ptr<Node> node, const std::string& protocol);

/// Returns the joules left in a node's energy sources, or infinity if it has none.
double GetEnergy(Ptr<Node> node);

} // namespace ns3::hopbridge

#endif // HOPBRIDGE_NODE_STATE_H
