// SPDX-License-Identifier: BSD-3-Clause

#ifndef HOPBRIDGE_SIMULATION_STATE_H
#define HOPBRIDGE_SIMULATION_STATE_H

#include "hopbridge-address-plan.h"
#include "hopbridge-ledger.h"
#include "hopbridge-routing-protocol.h"

namespace ns3::hopbridge
{

/// The state that all nodes of one simulation share. It is freed with the last node.
struct RoutingProtocol::SimulationState
{
    AddressPlan plan;
    std::shared_ptr<Ledger> ledger{std::make_shared<Ledger>()};
    bool anyCore{false};
    bool warnedOfNoCore{false};
};

} // namespace ns3::hopbridge

#endif // HOPBRIDGE_SIMULATION_STATE_H
