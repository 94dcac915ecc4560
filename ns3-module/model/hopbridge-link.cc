// SPDX-License-Identifier: BSD-3-Clause

#include "hopbridge-link.h"

#include "hopbridge-queue-item.h"

#include "ns3/node.h"
#include "ns3/queue-disc.h"
#include "ns3/simulator.h"

#include <hopbridge.h>

#include <algorithm>

namespace ns3::hopbridge
{

namespace
{

/// A radio that is switched off can lose frames without any trace, so results time out.
constexpr double OVERDUE_SECONDS = 30;

/// Frames are numbered across links, since a node's links share one TcDrop trace.
uint64_t g_lastFrame = 0;

} // namespace

Link::Link(Ptr<NetDevice> device, uint32_t protocol, bool overhears, Listener* listener)
    : m_device(device),
      m_trafficControl(device->GetNode()->GetObject<TrafficControlLayer>()),
      m_protocol(protocol),
      m_listener(listener)
{
    m_mac = AttachMacAdapter(device, MakeCallback(&Link::FinishAllIn, Ptr(this)));
    Ptr<Node> node = device->GetNode();
    uint16_t etherType = m_mac.shortFrames ? 0 : ETHER_TYPE; // 0 takes all frames
    node->RegisterProtocolHandler(MakeCallback(&Link::OnReceived, Ptr(this)), etherType, device);
    if (overhears)
    {
        node->RegisterProtocolHandler(MakeCallback(&Link::OnSniffed, Ptr(this)),
                                      ETHER_TYPE,
                                      device,
                                      true);
    }
    m_trafficControl->TraceConnectWithoutContext(
        "TcDrop",
        MakeCallback(&Link::OnTrafficControlDrop, Ptr(this)));
    if (Ptr<QueueDisc> queue = m_trafficControl->GetRootQueueDiscOnDevice(m_device))
    {
        queue->TraceConnectWithoutContext("Drop", MakeCallback(&Link::OnQueueDrop, Ptr(this)));
    }
}

void
Link::Dispose()
{
    m_listener = nullptr;
    m_pending.clear();
    m_device = nullptr;
    m_trafficControl = nullptr;
}

const MacTraits&
Link::GetMac() const
{
    return m_mac;
}

uint32_t
Link::GetMaxFrame() const
{
    return std::min(m_device->GetMtu() - FrameHeader::FIXED_SIZE, FrameHeader::MAX_CORE_HEADER);
}

bool
Link::ReportsOn(const Frame& frame) const
{
    // No core is told of a broadcast's result. It matters only as the reason for a packet's loss.
    return frame.peer.IsBroadcast() ? frame.payload.body != nullptr : m_mac.acknowledged;
}

void
Link::Send(Ipv4Address from, Frame frame, uint64_t token)
{
    FrameHeader header;
    header.broadcast = frame.peer.IsBroadcast();
    header.hasPayload = frame.payload.body != nullptr;
    header.isPart = frame.payload.isPart;
    header.sender = from;
    header.coreHeader = frame.header;
    FrameTag tag;
    tag.protocol = m_protocol;
    tag.metadata = frame.payload.metadata;
    tag.metadata.hops++;
    if (ReportsOn(frame))
    {
        tag.frame = AddPending(frame, token);
    }

    auto neighbor = m_neighbors.find(frame.peer.Get());
    if (!header.broadcast && neighbor == m_neighbors.end())
    {
        Finish(tag.frame, HB_UNACKNOWLEDGED); // its MAC address is unknown
        return;
    }
    Address to = header.broadcast ? m_device->GetBroadcast() : neighbor->second.hardware;
    m_trafficControl->Send(
        m_device,
        Create<QueuedFrame>(to, std::move(header), tag, std::move(frame.payload)));
    if (!m_mac.acknowledged)
    {
        // This device reports nothing, so a broadcast that the queue accepted counts as sent.
        Finish(tag.frame, HB_ACKNOWLEDGED);
    }
}

void
Link::Refuse(Frame frame, uint64_t token)
{
    Finish(AddPending(std::move(frame), token), HB_CONGESTED);
}

uint64_t
Link::AddPending(Frame frame, uint64_t token)
{
    m_pending.emplace(++g_lastFrame, Pending{std::move(frame), token, Now()});
    if (!m_overdueCheckIsScheduled)
    {
        m_overdueCheckIsScheduled = true;
        Simulator::Schedule(Seconds(OVERDUE_SECONDS), &Link::FinishOverdue, Ptr(this));
    }
    return g_lastFrame;
}

void
Link::Finish(uint64_t number, uint32_t result)
{
    auto entry = m_pending.extract(number);
    if (!entry)
    {
        return;
    }
    // The core may answer with a frame, and the MAC cannot take one inside its own trace call.
    Simulator::ScheduleNow([self = Ptr(this), pending = std::move(entry.mapped()), result] {
        if (self->m_listener)
        {
            self->m_listener->NotifyTransmitted(pending.frame, result, pending.token);
        }
    });
}

void
Link::FinishAllIn(Ptr<const Packet> packet, uint32_t result)
{
    // An aggregate holds several frames.
    for (ByteTagIterator tags = packet->GetByteTagIterator(); tags.HasNext();)
    {
        ByteTagIterator::Item item = tags.Next();
        if (item.GetTypeId() == FrameTag::GetTypeId())
        {
            FrameTag tag;
            item.GetTag(tag);
            Finish(tag.frame, result);
        }
    }
}

void
Link::FinishOverdue()
{
    while (!m_pending.empty())
    {
        const auto& [number, oldest] = *m_pending.begin();
        if (Time left = oldest.sent + Seconds(OVERDUE_SECONDS) - Now(); left.IsStrictlyPositive())
        {
            Simulator::Schedule(left, &Link::FinishOverdue, Ptr(this));
            return;
        }
        Finish(number, HB_CONGESTED);
    }
    m_overdueCheckIsScheduled = false;
}

void
Link::Receive(Ptr<const Packet> packet, const Address& from, bool overheard)
{
    if (!m_listener)
    {
        return;
    }
    Ptr<Packet> rest = packet->Copy();
    FrameHeader header;
    FrameTag tag;
    Frame frame;
    bool readable = packet->FindFirstMatchingByteTag(tag) && rest->RemoveHeader(header) > 0;
    if (readable && header.hasPayload)
    {
        frame.payload = Datagram::Parse(rest, tag.metadata, header.isPart);
    }
    if (!readable || frame.payload.isPart != header.isPart)
    {
        m_listener->NotifyMalformed();
        return;
    }
    if (tag.protocol != m_protocol)
    {
        return;
    }
    Neighbor& neighbor = m_neighbors[header.sender.Get()];
    neighbor.hardware = from;
    if (!overheard && !header.broadcast && tag.frame != 0)
    {
        // After a lost acknowledgement, ns-3's 802.15.4 MAC passes the retransmission up too.
        if (neighbor.lastUnicast == tag.frame)
        {
            return;
        }
        neighbor.lastUnicast = tag.frame;
    }
    frame.peer = header.sender;
    frame.header = std::move(header.coreHeader);
    m_listener->NotifyHeard(frame,
                            overheard          ? HB_OVERHEARD
                            : header.broadcast ? HB_BROADCAST
                                               : HB_UNICAST);
}

void
Link::OnReceived(Ptr<NetDevice>,
                 Ptr<const Packet> packet,
                 uint16_t,
                 const Address& from,
                 const Address&,
                 NetDevice::PacketType)
{
    Receive(packet, from, false);
}

void
Link::OnSniffed(Ptr<NetDevice>,
                Ptr<const Packet> packet,
                uint16_t,
                const Address& from,
                const Address&,
                NetDevice::PacketType type)
{
    if (type == NetDevice::PACKET_OTHERHOST)
    {
        Receive(packet, from, true);
    }
}

void
Link::OnQueueDrop(Ptr<const QueueDiscItem> item)
{
    if (auto frame = dynamic_cast<const QueuedFrame*>(PeekPointer(item)))
    {
        Finish(frame->GetTag().frame, HB_CONGESTED);
    }
}

void
Link::OnTrafficControlDrop(Ptr<const Packet> packet)
{
    FinishAllIn(packet, HB_CONGESTED);
}

} // namespace ns3::hopbridge
