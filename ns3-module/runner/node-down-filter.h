// SPDX-License-Identifier: BSD-3-Clause

#ifndef NODE_DOWN_FILTER_H
#define NODE_DOWN_FILTER_H

#include "packet-tracker.h"

#include "ns3/ipv4-queue-disc-item.h"
#include "ns3/node.h"
#include "ns3/traffic-control-layer.h"

namespace runner
{

/**
 * Sits below IP at a node that runs one of ns-3's protocols, which keep running while the node is
 * down. It drops what the protocol sends during that time. Afterwards it drops the data packets
 * that the protocol had buffered before the node went down.
 */
class NodeDownFilter : public ns3::TrafficControlLayer
{
  public:
    NodeDownFilter(ns3::Ptr<ns3::Node> node, PacketTracker* tracker);

    /// Sends the DSDV announcement that was kept while the node was down, if there is one.
    void SendKeptAnnouncement();

    void Send(ns3::Ptr<ns3::NetDevice> device, ns3::Ptr<ns3::QueueDiscItem> item) override;
    void Receive(ns3::Ptr<ns3::NetDevice> device,
                 ns3::Ptr<const ns3::Packet> packet,
                 uint16_t protocol,
                 const ns3::Address& from,
                 const ns3::Address& to,
                 ns3::NetDevice::PacketType type) override;

  private:
    void KeepAnnouncement(const ns3::Ipv4QueueDiscItem& item);

    uint32_t m_id;
    ns3::Ptr<ns3::NetDevice> m_device;
    ns3::Ptr<ns3::TrafficControlLayer> m_below;
    PacketTracker* m_tracker;
    ns3::Ptr<ns3::QueueDiscItem> m_announcement;
};

} // namespace runner

#endif // NODE_DOWN_FILTER_H
