// SPDX-License-Identifier: BSD-3-Clause

#ifndef PACKET_TRACKER_H
#define PACKET_TRACKER_H

#include "node-life-cycle.h"
#include "scenario.h"

#include "ns3/packet.h"

#include <ostream>
#include <unordered_map>

namespace runner
{

/// Tracks each data packet of the scenario to its delivery or loss. It ignores control frames.
class PacketTracker
{
  public:
    /// hopbridge's protocols count the copies of a packet and report its loss. For ns-3's
    /// protocols, which do not, the tracker infers a loss from the last drop that it saw.
    PacketTracker(const Scenario& scenario,
                  const NodeLifeCycle& lifeCycle,
                  bool protocolReportsLoss);

    /// A node received a copy from its application or its MAC.
    void NoteArrival(uint32_t node, const ns3::Packet& copy);
    /// A node's MAC accepted a frame to send. Returns whether the frame carries a data packet.
    bool NoteMacEnqueue(uint32_t node, const ns3::Packet& frame);
    /// A MAC has finished with a frame. The reason is empty if the frame was acknowledged.
    void NoteMacDone(uint32_t node, const ns3::Packet& frame, const std::string& reason);
    /// A node dropped one copy. Other copies may still arrive.
    void NoteDrop(uint32_t node, const ns3::Packet& copy, const std::string& reason);
    /// The packet is lost, because no copy is left.
    void NoteLoss(const ns3::Packet& copy, const std::string& reason);
    /// A node's application received a copy. Returns whether it is the first copy.
    bool NoteDelivery(uint32_t node, const ns3::Packet& copy);

    /// Returns whether the node is down, or has been down since it received the frame's packet.
    bool IsLostWithNode(uint32_t node, const ns3::Packet& frame) const;
    bool HaveAllEnded() const;
    void Report(std::ostream& out) const;

  private:
    struct PacketState
    {
        bool delivered{false};
        /// The node that last received a copy, and the time. After delivery, the time of delivery.
        uint32_t holder{0};
        ns3::Time arrived;
        uint32_t hops{0};
        /// The number of frames with this packet that are queued in a MAC or being sent.
        int32_t inMacs{0};
        /// The reason for the latest drop. It is cleared when the packet is sent again.
        std::string lastDrop;
        /// The reason given to NoteLoss. It is empty while a copy is left.
        std::string finalReason;
    };

    void UpdateRoute(uint32_t packet, uint32_t node, const ns3::Packet& copy);
    /// Returns why a packet was lost, or an empty string if it is still in transit.
    std::string ReasonFor(const PacketState& state) const;

    const Scenario& m_scenario;
    const NodeLifeCycle& m_lifeCycle;
    bool m_protocolReportsLoss;
    std::vector<PacketState> m_packets;
    std::unordered_map<uint32_t, std::vector<uint32_t>> m_routes;
    /// For each node that has been down, the time at which it last received each packet. Only
    /// ns-3's protocols need this.
    std::vector<std::unordered_map<uint32_t, ns3::Time>> m_arrivals;
};

} // namespace runner

#endif // PACKET_TRACKER_H
