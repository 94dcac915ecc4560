// SPDX-License-Identifier: BSD-3-Clause

#include "hopbridge-datagram.h"

#include "ns3/node.h"

namespace ns3::hopbridge
{

Datagram
Datagram::Parse(Ptr<const Packet> bytes, const PacketMetadata& metadata, bool isPart)
{
    Datagram copy{{}, bytes, true, metadata, DUE};
    Ipv4Header& header = copy.header;
    if (Node::ChecksumEnabled())
    {
        header.EnableChecksum();
    }
    if (isPart || bytes->GetSize() < header.GetSerializedSize() || bytes->PeekHeader(header) == 0 ||
        bytes->GetSize() < header.GetSerializedSize() + header.GetPayloadSize())
    {
        return copy;
    }
    Ptr<Packet> body = bytes->Copy();
    body->RemoveHeader(header);
    body->RemoveAtEnd(body->GetSize() - header.GetPayloadSize()); // the link's padding
    copy.body = body;
    copy.isPart = false;
    return copy;
}

uint32_t
Datagram::GetSize() const
{
    return body ? body->GetSize() + (isPart ? 0 : header.GetSerializedSize()) : 0;
}

Ptr<Packet>
Datagram::Assemble() const
{
    Ptr<Packet> packet = body->Copy();
    if (!isPart)
    {
        packet->AddHeader(header);
    }
    return packet;
}

Datagram
Datagram::Cut(uint32_t offset, uint32_t length) const
{
    if (length == GetSize())
    {
        return *this;
    }
    return {{}, Assemble()->CreateFragment(offset, length), true, metadata, relay};
}

void
Datagram::Append(const Datagram& part)
{
    Ptr<Packet> bytes = Assemble();
    bytes->AddAtEnd(part.Assemble());
    *this = Parse(bytes, metadata, false);
}

} // namespace ns3::hopbridge
