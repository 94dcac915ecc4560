// SPDX-License-Identifier: BSD-3-Clause

#include "hopbridge-helper.h"

#include "../model/hopbridge-core.h"
#include "../model/hopbridge-routing-protocol.h"

#include "ns3/string.h"

namespace ns3
{

HopbridgeHelper::HopbridgeHelper()
{
    m_factory.SetTypeId(hopbridge::RoutingProtocol::GetTypeId());
}

HopbridgeHelper::HopbridgeHelper(const std::string& protocol)
    : HopbridgeHelper()
{
    hopbridge::GetTraits(protocol); // reports a bad protocol string at once
    Set("Protocol", StringValue(protocol));
}

HopbridgeHelper*
HopbridgeHelper::Copy() const
{
    return new HopbridgeHelper(*this);
}

Ptr<Ipv4RoutingProtocol>
HopbridgeHelper::Create(Ptr<Node> node) const
{
    auto routing = m_factory.Create<hopbridge::RoutingProtocol>();
    if (auto excluded = m_excluded.find(node->GetId()); excluded != m_excluded.end())
    {
        for (uint32_t interface : excluded->second)
        {
            routing->ExcludeInterface(interface);
        }
    }
    return routing;
}

void
HopbridgeHelper::Set(const std::string& name, const AttributeValue& value)
{
    if (TypeId::AttributeInformation info;
        !m_factory.GetTypeId().LookupAttributeByName(name, &info))
    {
        hopbridge::Fail("there is no attribute " + name +
                        ": a protocol's options follow its name, as in "
                        "HopbridgeHelper(\"vrr:hello=2s\"), and `hopbridge protocols` lists them");
    }
    m_factory.Set(name, value);
}

void
HopbridgeHelper::ExcludeInterface(Ptr<Node> node, uint32_t interface)
{
    m_excluded[node->GetId()].insert(interface);
}

int64_t
HopbridgeHelper::AssignStreams(NodeContainer nodes, int64_t stream)
{
    int64_t used = 0;
    for (auto node = nodes.Begin(); node != nodes.End(); ++node)
    {
        if (auto routing = (*node)->GetObject<hopbridge::RoutingProtocol>())
        {
            used += routing->AssignStreams(stream + used);
        }
    }
    return used;
}

} // namespace ns3
