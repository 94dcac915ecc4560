// SPDX-License-Identifier: BSD-3-Clause

#ifndef HOPBRIDGE_HELPER_H
#define HOPBRIDGE_HELPER_H

#include "ns3/hopbridge-indexed-channel.h"
#include "ns3/ipv4-routing-helper.h"
#include "ns3/node-container.h"
#include "ns3/object-factory.h"

#include <map>
#include <set>
#include <string>

namespace ns3
{

/// Installs one of hopbridge's routing protocols. It takes the place of AodvHelper.
class HopbridgeHelper : public Ipv4RoutingHelper
{
  public:
    /// Uses the default of the attribute ns3::hopbridge::RoutingProtocol::Protocol.
    HopbridgeHelper();

    /// Uses a protocol with its options, such as "vrr" or "gpsr:planar=rng".
    explicit HopbridgeHelper(const std::string& protocol);

    HopbridgeHelper* Copy() const override;
    Ptr<Ipv4RoutingProtocol> Create(Ptr<Node> node) const override;

    /// Sets an attribute of ns3::hopbridge::RoutingProtocol.
    void Set(const std::string& name, const AttributeValue& value);

    /// Makes one interface of a node route plain IP. Call it before the stack is installed.
    void ExcludeInterface(Ptr<Node> node, uint32_t interface);

    /**
     * Assigns fixed random streams to the nodes' cores, which InternetStackHelper::AssignStreams
     * does not do. Call it after the stack is installed.
     *
     * @return the number of streams used: one for each node that runs hopbridge
     */
    int64_t AssignStreams(NodeContainer nodes, int64_t stream);

  private:
    ObjectFactory m_factory;
    std::map<uint32_t, std::set<uint32_t>> m_excluded; ///< interfaces, by node
};

} // namespace ns3

#endif // HOPBRIDGE_HELPER_H
