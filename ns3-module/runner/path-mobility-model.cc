// SPDX-License-Identifier: BSD-3-Clause

#include "path-mobility-model.h"

#include "ns3/simulator.h"

#include <algorithm>

using namespace ns3;

namespace runner
{

PathMobilityModel::PathMobilityModel(uint32_t node,
                                     const std::vector<Scenario::Leg>& path,
                                     Vector offset)
    : m_node(node),
      m_path(path),
      m_offset(offset)
{
}

uint32_t
PathMobilityModel::GetNode() const
{
    return m_node;
}

double
PathMobilityModel::GetMaxDisplacement(Time until) const
{
    Vector here = DoGetPosition();
    double furthest = 0;
    for (size_t leg = m_leg; leg < m_path.size() && m_path[leg].start <= until; leg++)
    {
        Time end = leg + 1 < m_path.size() ? std::min(m_path[leg + 1].start, until) : until;
        for (Time at : {std::max(m_path[leg].start, Now()), end})
        {
            furthest = std::max(furthest, CalculateDistance(here, PositionOn(leg, at)));
        }
    }
    return furthest;
}

Vector
PathMobilityModel::DoGetPosition() const
{
    Time now = Now();
    while (m_leg + 1 < m_path.size() && m_path[m_leg + 1].start <= now)
    {
        m_leg++;
    }
    return PositionOn(m_leg, now);
}

Vector
PathMobilityModel::PositionOn(size_t leg, Time at) const
{
    const auto& [start, from, velocity] = m_path.at(leg);
    double seconds = (at - start).GetNanoSeconds() / 1e9;
    return {from.x + velocity.x * seconds + m_offset.x,
            from.y + velocity.y * seconds + m_offset.y,
            from.z + velocity.z * seconds + m_offset.z};
}

} // namespace runner
