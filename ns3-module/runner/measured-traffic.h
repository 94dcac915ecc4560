// SPDX-License-Identifier: BSD-3-Clause

#ifndef MEASURED_TRAFFIC_H
#define MEASURED_TRAFFIC_H

#include "network.h"
#include "node-life-cycle.h"
#include "packet-tracker.h"
#include "scenario.h"

#include "ns3/ipv4-l3-protocol.h"
#include "ns3/queue-item.h"
#include "ns3/socket.h"

#include <ostream>

namespace runner
{

/**
 * Sends the scenario's packets, and measures them at the sockets and at the MAC in the same way for
 * every protocol. Only the reason for a loss comes from the protocol.
 */
class MeasuredTraffic
{
  public:
    MeasuredTraffic(const Scenario& scenario, const Network& network, NodeLifeCycle& lifeCycle);

    /// Prints the outcome of each packet, and the frame counts.
    void Report(std::ostream& out) const;

  private:
    void TraceNode(uint32_t node);
    void ScheduleSend(uint32_t index);
    void Send(uint32_t index);
    void StopIfAllEnded();
    void CountFrame(uint32_t node, uint32_t bytes, bool isData);

    void OnSocketReadable(ns3::Ptr<ns3::Socket> socket);
    void OnQueueDrop(uint32_t node, ns3::Ptr<const ns3::QueueDiscItem> item);
    void OnIpDrop(const ns3::Ipv4Header& header,
                  ns3::Ptr<const ns3::Packet> packet,
                  ns3::Ipv4L3Protocol::DropReason reason,
                  ns3::Ptr<ns3::Ipv4> ipv4,
                  uint32_t interface);
    void OnProtocolDrop(const ns3::Ipv4Header& header,
                        ns3::Ptr<const ns3::Packet> packet,
                        const std::string& reason);

    const Scenario& m_scenario;
    const Network& m_network;
    NodeLifeCycle& m_lifeCycle;
    PacketTracker m_tracker;
    std::vector<ns3::Ptr<ns3::Socket>> m_sockets;
    bool m_allHadEnded{false};
    uint64_t m_duplicates{0};
    uint64_t m_warmUpFrames{0};
    std::vector<uint64_t> m_load;
    uint64_t m_bytes{0};
};

} // namespace runner

#endif // MEASURED_TRAFFIC_H
