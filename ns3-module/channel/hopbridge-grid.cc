// SPDX-License-Identifier: BSD-3-Clause

#include "hopbridge-grid.h"

#include "ns3/simulator.h"

#include <algorithm>
#include <cmath>
#include <set>

namespace ns3::hopbridge
{

namespace
{

/// In metres. It is more than the rounding error of a drift.
constexpr double ROUNDING = 1e-3;

bool
NotifiesCourseChanges(Ptr<MobilityModel> model)
{
    static const std::set<std::string> known{"ns3::ConstantPositionMobilityModel",
                                             "ns3::ConstantVelocityMobilityModel",
                                             "ns3::GaussMarkovMobilityModel",
                                             "ns3::RandomDirection2dMobilityModel",
                                             "ns3::RandomWalk2dMobilityModel",
                                             "ns3::RandomWaypointMobilityModel",
                                             "ns3::SteadyStateRandomWaypointMobilityModel"};
    return known.count(model->GetInstanceTypeId().GetName());
}

} // namespace

Grid::Grid(double distance)
    : m_distance(distance),
      m_maxDrift(distance / 8)
{
}

Grid::~Grid()
{
    for (const Entry& entry : m_entries)
    {
        entry.model->TraceDisconnectWithoutContext("CourseChange",
                                                   MakeCallback(&Grid::NotifyCourseChange, this));
    }
}

void
Grid::Add(Ptr<MobilityModel> model)
{
    bool isIndexed = NotifiesCourseChanges(model);
    if (isIndexed)
    {
        m_numbers.emplace(PeekPointer(model), m_entries.size());
        model->TraceConnectWithoutContext("CourseChange",
                                          MakeCallback(&Grid::NotifyCourseChange, this));
    }
    else
    {
        m_unindexed.push_back(m_entries.size());
    }
    m_entries.push_back({model, {}, isIndexed});
    m_isStale = true;
}

uint64_t
Grid::GetCell(const Vector& position, int right, int up) const
{
    auto index = [this](double coordinate, int offset) {
        double cell = std::floor(coordinate / (m_distance + m_maxDrift + 2 * ROUNDING));
        return static_cast<uint32_t>(static_cast<int64_t>(std::clamp(cell, -1e9, 1e9)) + offset);
    };
    return uint64_t{index(position.x, right)} << 32 | index(position.y, up);
}

double
Grid::GetDrift() const
{
    return m_topSpeed * (Now() - m_builtAt).GetSeconds();
}

void
Grid::Rebuild()
{
    m_cells.clear();
    m_builtAt = Now();
    m_topSpeed = 0;
    for (uint32_t i = 0; i < m_entries.size(); i++)
    {
        if (Entry& entry = m_entries[i]; entry.isIndexed)
        {
            entry.indexedPosition = entry.model->GetPosition();
            m_topSpeed = std::max(m_topSpeed, entry.model->GetVelocity().GetLength());
            m_cells[GetCell(entry.indexedPosition, 0, 0)].push_back(i);
        }
    }
    m_isStale = false;
}

void
Grid::NotifyCourseChange(Ptr<const MobilityModel> model)
{
    const Entry& entry = m_entries[m_numbers.find(PeekPointer(model))->second];
    m_isStale |=
        CalculateDistance(model->GetPosition(), entry.indexedPosition) > GetDrift() + ROUNDING;
    m_topSpeed = std::max(m_topSpeed, model->GetVelocity().GetLength());
}

const std::vector<uint32_t>&
Grid::FindNear(uint32_t entry)
{
    if (m_isStale || GetDrift() > m_maxDrift)
    {
        Rebuild();
    }
    Vector centre = m_entries[entry].model->GetPosition();
    double reach = m_distance + GetDrift() + 2 * ROUNDING;
    m_near.clear();
    auto addIfNear = [&](uint32_t other) {
        if (CalculateDistance(centre, m_entries[other].model->GetPosition()) <= m_distance)
        {
            m_near.push_back(other);
        }
    };
    for (int around = 0; around < 9; around++)
    {
        auto cell = m_cells.find(GetCell(centre, around % 3 - 1, around / 3 - 1));
        for (size_t i = 0; cell != m_cells.end() && i < cell->second.size(); i++)
        {
            if (CalculateDistance(centre, m_entries[cell->second[i]].indexedPosition) <= reach)
            {
                addIfNear(cell->second[i]);
            }
        }
    }
    std::for_each(m_unindexed.begin(), m_unindexed.end(), addIfNear);
    std::sort(m_near.begin(), m_near.end());
    return m_near;
}

} // namespace ns3::hopbridge
