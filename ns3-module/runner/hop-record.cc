// SPDX-License-Identifier: BSD-3-Clause

#include "hop-record.h"

using namespace ns3;

namespace runner
{

namespace
{

class HopTag : public Tag
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("runner::HopTag").SetParent<Tag>().AddConstructor<HopTag>();
        return tid;
    }

    TypeId GetInstanceTypeId() const override
    {
        return GetTypeId();
    }

    uint32_t GetSerializedSize() const override
    {
        return sizeof record;
    }

    void Serialize(TagBuffer buffer) const override
    {
        buffer.WriteU32(record.packet);
        buffer.WriteU32(record.node);
        buffer.WriteU32(record.hops);
    }

    void Deserialize(TagBuffer buffer) override
    {
        record = {buffer.ReadU32(), buffer.ReadU32(), buffer.ReadU32()};
    }

    void Print(std::ostream& os) const override
    {
        os << record.packet;
    }

    HopRecord record{};
};

template <class Visit>
void
ForEachRecord(const Packet& bytes, Visit visit)
{
    for (ByteTagIterator tags = bytes.GetByteTagIterator(); tags.HasNext();)
    {
        ByteTagIterator::Item item = tags.Next();
        if (item.GetTypeId() == HopTag::GetTypeId())
        {
            HopTag tag;
            item.GetTag(tag);
            visit(tag.record);
        }
    }
}

} // namespace

std::optional<HopRecord>
HopRecord::FindIn(const Packet& bytes)
{
    std::optional<HopRecord> latest;
    ForEachRecord(bytes, [&](const HopRecord& record) {
        if (!latest || record.hops > latest->hops)
        {
            latest = record;
        }
    });
    return latest;
}

void
HopRecord::AddTo(const Packet& bytes) const
{
    HopTag tag;
    tag.record = *this;
    bytes.AddByteTag(tag);
}

std::vector<uint32_t>
GetRoute(const Packet& bytes, uint32_t holder)
{
    std::vector<uint32_t> route;
    ForEachRecord(bytes, [&](const HopRecord& record) {
        if (record.hops > 0)
        {
            route.resize(std::max<size_t>(route.size(), record.hops));
            route[record.hops - 1] = record.node;
        }
    });
    route.push_back(holder);
    return route;
}

} // namespace runner
