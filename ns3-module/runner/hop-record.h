// SPDX-License-Identifier: BSD-3-Clause

#ifndef HOP_RECORD_H
#define HOP_RECORD_H

#include "ns3/packet.h"

#include <optional>
#include <vector>

namespace runner
{

/**
 * Identifies a packet of the scenario and one hop of a copy's route. It travels as a byte tag. The
 * source's application adds the first record, and each MAC that accepts the copy adds another. If
 * the link layer fragments the packet, each fragment has its own records.
 */
struct HopRecord
{
    uint32_t packet;
    uint32_t node;
    uint32_t hops; ///< the copy's hop count when it is next received

    /// Returns the latest record in a frame or packet, if it has any.
    static std::optional<HopRecord> FindIn(const ns3::Packet& bytes);
    void AddTo(const ns3::Packet& bytes) const;
};

/// Returns the nodes that have sent a copy, in order, followed by the node that holds it.
std::vector<uint32_t> GetRoute(const ns3::Packet& bytes, uint32_t holder);

} // namespace runner

#endif // HOP_RECORD_H
