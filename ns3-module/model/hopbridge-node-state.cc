// SPDX-License-Identifier: BSD-3-Clause

#include "hopbridge-node-state.h"

#include "hopbridge-core.h"

#include "ns3/energy-source-container.h"
#include "ns3/mobility-model.h"

#include <limits>

// ns-3.42 moved the energy models here.
namespace ns3::energy
{
}

namespace ns3::hopbridge
{

hb_position
GetPosition(Ptr<Node> node, const std::string& protocol)
{
    Ptr<MobilityModel> mobility = node->GetObject<MobilityModel>();
    if (!mobility)
    {
        Fail(protocol + " routes by position, and node " + std::to_string(node->GetId()) +
             " has no mobility model: install one with MobilityHelper, such as "
             "ns3::ConstantPositionMobilityModel");
    }
    Vector position = mobility->GetPosition();
    return {3, {position.x, position.y, position.z}};
}

double
GetEnergy(Ptr<Node> node)
{
    using namespace energy;
    Ptr<EnergySourceContainer> sources = node->GetObject<EnergySourceContainer>();
    if (!sources || sources->GetN() == 0)
    {
        return std::numeric_limits<double>::infinity();
    }
    double joules = 0;
    for (uint32_t i = 0; i < sources->GetN(); i++)
    {
        joules += sources->Get(i)->GetRemainingEnergy();
    }
    return joules;
}

} // namespace ns3::hopbridge
