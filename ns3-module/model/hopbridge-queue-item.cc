// SPDX-License-Identifier: BSD-3-Clause

#include "hopbridge-queue-item.h"

#include "ns3/ipv4-l3-protocol.h"
#include "ns3/ipv4-queue-disc-item.h"
#include "ns3/socket.h"

namespace ns3::hopbridge
{

namespace
{

void
CopyPriority(const Packet& from, Packet& to)
{
    if (SocketPriorityTag priority; from.PeekPacketTag(priority))
    {
        to.ReplacePacketTag(priority);
    }
}

} // namespace

QueuedFrame::QueuedFrame(const Address& to,
                         FrameHeader header,
                         const FrameTag& tag,
                         Datagram payload)
    : QueueDiscItem(Create<Packet>(), to, ETHER_TYPE),
      m_header(std::move(header)),
      m_tag(tag),
      m_payload(std::move(payload))
{
    if (m_payload.body)
    {
        CopyPriority(*m_payload.body, *GetPacket());
    }
}

uint32_t
QueuedFrame::GetSize() const
{
    return m_header.GetSerializedSize() + m_payload.GetSize();
}

void
QueuedFrame::AddHeader()
{
    if (m_assembled)
    {
        return;
    }
    m_assembled = true;
    Packet& frame = *GetPacket();
    if (m_payload.body)
    {
        Ptr<Packet> whole = m_payload.Assemble();
        CopyPriority(frame, *whole);
        frame = *whole;
    }
    frame.AddHeader(m_header);
    // The tag covers only the FrameHeader, so it disappears when the next hop removes the header.
    frame.AddByteTag(m_tag, 0, m_header.GetSerializedSize());
}

bool
QueuedFrame::Mark()
{
    if (m_assembled || m_payload.isPart || m_payload.header.GetEcn() == Ipv4Header::ECN_NotECT)
    {
        return false;
    }
    m_payload.header.SetEcn(Ipv4Header::ECN_CE);
    return true;
}

uint32_t
QueuedFrame::Hash(uint32_t perturbation) const
{
    if (!m_payload.body || m_payload.isPart)
    {
        return 0; // control frames and parts form one flow, so they keep their order
    }
    return Ipv4QueueDiscItem(m_payload.body->Copy(),
                             GetAddress(),
                             Ipv4L3Protocol::PROT_NUMBER,
                             m_payload.header)
        .Hash(perturbation);
}

bool
QueuedFrame::GetUint8Value(Uint8Values field, uint8_t& value) const
{
    value = m_payload.header.GetTos();
    return field == IP_DSFIELD;
}

const FrameTag&
QueuedFrame::GetTag() const
{
    return m_tag;
}

} // namespace ns3::hopbridge
