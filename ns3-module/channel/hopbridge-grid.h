// SPDX-License-Identifier: BSD-3-Clause

#ifndef HOPBRIDGE_GRID_H
#define HOPBRIDGE_GRID_H

#include "ns3/mobility-model.h"
#include "ns3/nstime.h"

#include <unordered_map>
#include <vector>

namespace ns3::hopbridge
{

/// A spatial index of mobility models, which finds the models within a fixed distance of another.
class Grid
{
  public:
    explicit Grid(double distance);
    ~Grid();
    Grid(const Grid&) = delete;
    Grid& operator=(const Grid&) = delete;

    /// Adds a model. Models are numbered from 0, in the order that they are added.
    void Add(Ptr<MobilityModel> model);

    /// Returns the numbers of the models that are now near the given one, including itself, in
    /// ascending order. The result is valid until the next call.
    const std::vector<uint32_t>& FindNear(uint32_t entry);

  private:
    struct Entry
    {
        Ptr<MobilityModel> model;
        Vector indexedPosition;
        /// Only a model that fires CourseChange at every change of velocity is put in a cell.
        bool isIndexed;
    };

    void Rebuild();
    void NotifyCourseChange(Ptr<const MobilityModel> model);
    /// Returns the greatest distance that a model can have moved since the last rebuild.
    double GetDrift() const;
    uint64_t GetCell(const Vector& position, int right, int up) const;

    double m_distance;
    double m_maxDrift; ///< the drift at which the grid is rebuilt
    std::vector<Entry> m_entries;
    std::unordered_map<const MobilityModel*, uint32_t> m_numbers;
    std::unordered_map<uint64_t, std::vector<uint32_t>> m_cells;
    std::vector<uint32_t> m_unindexed;
    std::vector<uint32_t> m_near;
    Time m_builtAt;
    double m_topSpeed{0};
    bool m_isStale{true};
};

} // namespace ns3::hopbridge

#endif // HOPBRIDGE_GRID_H
