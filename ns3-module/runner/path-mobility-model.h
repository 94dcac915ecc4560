// SPDX-License-Identifier: BSD-3-Clause

#ifndef PATH_MOBILITY_MODEL_H
#define PATH_MOBILITY_MODEL_H

#include "scenario.h"

#include "ns3/constant-position-mobility-model.h"

namespace runner
{

/// Moves along a node's path in the scenario, shifted by an offset. The position is computed from
/// the path each time, so it does not depend on when it was last read.
class PathMobilityModel : public ns3::ConstantPositionMobilityModel
{
  public:
    PathMobilityModel(uint32_t node,
                      const std::vector<Scenario::Leg>& path,
                      ns3::Vector offset = {});

    uint32_t GetNode() const;
    /// Returns the greatest distance from the current position until the given time, with jumps.
    double GetMaxDisplacement(ns3::Time until) const;

  private:
    ns3::Vector DoGetPosition() const override;
    ns3::Vector PositionOn(size_t leg, ns3::Time at) const;

    uint32_t m_node;
    const std::vector<Scenario::Leg>& m_path;
    ns3::Vector m_offset;
    mutable size_t m_leg{0};
};

} // namespace runner

#endif // PATH_MOBILITY_MODEL_H
