// SPDX-License-Identifier: BSD-3-Clause

#include "hopbridge-frame.h"

namespace ns3::hopbridge
{

namespace
{
constexpr uint16_t BROADCAST = 0x8000;
constexpr uint16_t HAS_PAYLOAD = 0x4000;
constexpr uint16_t IS_PART = 0x2000;
} // namespace

NS_OBJECT_ENSURE_REGISTERED(FrameHeader);
NS_OBJECT_ENSURE_REGISTERED(FrameTag);

TypeId
FrameHeader::GetTypeId()
{
    static TypeId tid = TypeId("ns3::hopbridge::FrameHeader")
                            .SetParent<Header>()
                            .SetGroupName("Hopbridge")
                            .AddConstructor<FrameHeader>();
    return tid;
}

TypeId
FrameHeader::GetInstanceTypeId() const
{
    return GetTypeId();
}

uint32_t
FrameHeader::GetSerializedSize() const
{
    return FIXED_SIZE + coreHeader.size();
}

void
FrameHeader::Serialize(Buffer::Iterator start) const
{
    start.WriteHtonU16((broadcast ? BROADCAST : 0) | (hasPayload ? HAS_PAYLOAD : 0) |
                       (isPart ? IS_PART : 0) | coreHeader.size());
    start.WriteHtonU32(sender.Get());
    if (!coreHeader.empty())
    {
        start.Write(coreHeader.data(), coreHeader.size());
    }
}

uint32_t
FrameHeader::Deserialize(Buffer::Iterator start)
{
    if (start.GetRemainingSize() < FIXED_SIZE)
    {
        return 0;
    }
    uint16_t first = start.ReadNtohU16();
    broadcast = first & BROADCAST;
    hasPayload = first & HAS_PAYLOAD;
    isPart = first & IS_PART;
    sender.Set(start.ReadNtohU32());
    coreHeader.resize(first & MAX_CORE_HEADER);
    if (start.GetRemainingSize() < coreHeader.size())
    {
        return 0;
    }
    start.Read(coreHeader.data(), coreHeader.size());
    return GetSerializedSize();
}

void
FrameHeader::Print(std::ostream& os) const
{
    os << (broadcast ? "broadcast" : "unicast") << (hasPayload ? " data" : " control") << " from "
       << sender << ", " << coreHeader.size() << " bytes of header";
}

TypeId
FrameTag::GetTypeId()
{
    static TypeId tid = TypeId("ns3::hopbridge::FrameTag")
                            .SetParent<Tag>()
                            .SetGroupName("Hopbridge")
                            .AddConstructor<FrameTag>();
    return tid;
}

TypeId
FrameTag::GetInstanceTypeId() const
{
    return GetTypeId();
}

uint32_t
FrameTag::GetSerializedSize() const
{
    return sizeof frame + sizeof protocol + sizeof metadata.packet + sizeof metadata.hops + 1;
}

void
FrameTag::Serialize(TagBuffer buffer) const
{
    buffer.WriteU64(frame);
    buffer.WriteU32(protocol);
    buffer.WriteU64(metadata.packet);
    buffer.WriteU32(metadata.hops);
    buffer.WriteU8(metadata.ttlMayExpire);
}

void
FrameTag::Deserialize(TagBuffer buffer)
{
    frame = buffer.ReadU64();
    protocol = buffer.ReadU32();
    metadata.packet = buffer.ReadU64();
    metadata.hops = buffer.ReadU32();
    metadata.ttlMayExpire = buffer.ReadU8();
}

void
FrameTag::Print(std::ostream& os) const
{
    os << "frame=" << frame << " packet=" << metadata.packet << " hops=" << metadata.hops;
}

} // namespace ns3::hopbridge
