// SPDX-License-Identifier: BSD-3-Clause

#include "node-down-filter.h"

#include "ns3/dsdv-packet.h"
#include "ns3/dsdv-routing-protocol.h"
#include "ns3/udp-header.h"
#include "ns3/udp-l4-protocol.h"

#include <utility>

using namespace ns3;

namespace runner
{

NodeDownFilter::NodeDownFilter(Ptr<Node> node, PacketTracker* tracker)
    : m_id(node->GetId()),
      m_device(node->GetDevice(0)),
      m_below(node->GetObject<TrafficControlLayer>()),
      m_tracker(tracker)
{
}

void
NodeDownFilter::SendKeptAnnouncement()
{
    if (m_announcement)
    {
        m_below->Send(m_device, std::exchange(m_announcement, nullptr));
    }
}

void
NodeDownFilter::Send(Ptr<NetDevice> device, Ptr<QueueDiscItem> item)
{
    if (!m_tracker->IsLostWithNode(m_id, *item->GetPacket()))
    {
        m_below->Send(device, item);
        return;
    }
    m_tracker->NoteDrop(m_id, *item->GetPacket(), "node-down");
    KeepAnnouncement(dynamic_cast<const Ipv4QueueDiscItem&>(*item));
}

void
NodeDownFilter::Receive(Ptr<NetDevice> device,
                        Ptr<const Packet> packet,
                        uint16_t protocol,
                        const Address& from,
                        const Address& to,
                        NetDevice::PacketType type)
{
    m_below->Receive(device, packet, protocol, from, to, type);
}

/**
 * DSDV announces its node at the start, and then every 15 s. A node that comes back up should not
 * have to wait that long. So this keeps the node's own entry from a dropped update.
 */
void
NodeDownFilter::KeepAnnouncement(const Ipv4QueueDiscItem& item)
{
    Ipv4Header ip = item.GetHeader();
    Ptr<Packet> update = item.GetPacket()->Copy();
    if (ip.GetProtocol() != UdpL4Protocol::PROT_NUMBER || ip.GetFragmentOffset() != 0)
    {
        return;
    }
    UdpHeader udp;
    uint32_t udpBytes = update->RemoveHeader(udp);
    if (udpBytes == 0 || udp.GetDestinationPort() != dsdv::RoutingProtocol::DSDV_PORT)
    {
        return;
    }
    for (dsdv::DsdvHeader entry; update->GetSize() >= entry.GetSerializedSize();)
    {
        update->RemoveHeader(entry);
        if (entry.GetDst() == ip.GetSource())
        {
            UdpHeader ports;
            ports.SetSourcePort(udp.GetSourcePort());
            ports.SetDestinationPort(udp.GetDestinationPort());
            auto own = Create<Packet>();
            own->AddHeader(entry);
            own->AddHeader(ports);
            ip.SetPayloadSize(own->GetSize());
            ip.SetLastFragment();
            m_announcement =
                Create<Ipv4QueueDiscItem>(own, item.GetAddress(), item.GetProtocol(), ip);
        }
    }
}

} // namespace runner
