// SPDX-License-Identifier: BSD-3-Clause

#include "network.h"

#include "process.h"
#include "sender-channels.h"

#include "ns3/aodv-helper.h"
#include "ns3/arp-cache.h"
#include "ns3/config.h"
#include "ns3/dsdv-helper.h"
#include "ns3/dsr-helper.h"
#include "ns3/dsr-main-helper.h"
#include "ns3/hopbridge-helper.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/ipv4-interface.h"
#include "ns3/ipv4-l3-protocol.h"
#include "ns3/olsr-helper.h"
#include "ns3/traffic-control-layer.h"
#include "ns3/uinteger.h"

using namespace ns3;

namespace runner
{

namespace
{

/// Returns whether the protocol is one of ns-3's own.
bool
InstallRouting(const NodeContainer& nodes, const std::string& protocol)
{
    // No protocol should lose a packet to IP's default TTL of 64. AODV and DSDV add one to the TTL
    // of a packet that they have buffered, and from ns-3.44 IP drops a packet whose TTL wraps to 0.
    bool wraps = (protocol == "aodv" || protocol == "dsdv") && NS3_MINOR >= 44;
    Config::SetDefault("ns3::Ipv4L3Protocol::DefaultTtl", UintegerValue(wraps ? 254 : 255));
    InternetStackHelper stack;
    stack.SetIpv6StackInstall(false);
    bool builtIn = true;
    if (protocol == "aodv")
    {
        stack.SetRoutingHelper(AodvHelper());
    }
    else if (protocol == "olsr")
    {
        stack.SetRoutingHelper(OlsrHelper());
    }
    else if (protocol == "dsdv")
    {
        stack.SetRoutingHelper(DsdvHelper());
    }
    else if (protocol != "dsr")
    {
        stack.SetRoutingHelper(HopbridgeHelper(protocol));
        builtIn = false;
    }
    for (auto node = nodes.Begin(); node != nodes.End(); ++node)
    {
        stack.Install(*node);
        SendHeartbeat();
    }
    if (protocol == "dsr")
    {
        DsrHelper dsr;
        DsrMainHelper().Install(dsr, nodes);
    }
    return builtIn;
}

/**
 * Fills the ARP caches for ns-3's protocols, because hopbridge's protocols need no ARP.
 * NeighborCacheHelper is not used, because AODV ignores MAC failures for its kind of entry.
 */
void
FillArpCaches(const Ipv4InterfaceContainer& interfaces, const NetDeviceContainer& devices)
{
    for (uint32_t i = 0; i < interfaces.GetN(); i++)
    {
        auto [ipv4, interface] = interfaces.Get(i);
        Ptr<ArpCache> cache =
            DynamicCast<Ipv4L3Protocol>(ipv4)->GetInterface(interface)->GetArpCache();
        for (uint32_t other = 0; other < interfaces.GetN(); other++)
        {
            if (other != i)
            {
                ArpCache::Entry* entry = cache->Add(interfaces.GetAddress(other));
                entry->SetMacAddress(devices.Get(other)->GetAddress());
                entry->MarkPermanent();
            }
        }
        SendHeartbeat();
    }
}

} // namespace

std::vector<Ptr<QueueDisc>>
Network::GetQueues(uint32_t node) const
{
    Ptr<QueueDisc> root =
        nodes.Get(node)->GetObject<TrafficControlLayer>()->GetRootQueueDiscOnDevice(
            radios[node]->GetDevice());
    std::vector<Ptr<QueueDisc>> queues;
    if (root && root->GetWakeMode() == QueueDisc::WAKE_ROOT)
    {
        queues.push_back(root);
    }
    else if (root)
    {
        for (size_t i = 0; i < root->GetNQueueDiscClasses(); i++)
        {
            queues.push_back(root->GetQueueDiscClass(i)->GetQueueDisc());
        }
    }
    return queues;
}

Network
BuildNetwork(const Scenario& scenario)
{
    Network network;
    NodeContainer& nodes = network.nodes;
    nodes.Create(scenario.paths.size());
    // The node's mobility model gives the position that the protocol sees, with the location error.
    // The radio has a separate model with the true position.
    for (uint32_t i = 0; i < nodes.GetN(); i++)
    {
        Vector error = scenario.errors.empty() ? Vector() : scenario.errors.at(i);
        nodes.Get(i)->AggregateObject(CreateObject<PathMobilityModel>(i, scenario.paths[i], error));
    }
    network.propagation = CreateObject<PropagationModel>(scenario);
    auto install = scenario.radio.standard == "802.15.4" ? InstallWpan : InstallWifi;
    network.radios = install(scenario, nodes, network.propagation);
    ConnectRadios(scenario, network);
    // Batteries come before routing: DSR starts again for each object aggregated to its node later.
    for (size_t i = 0; scenario.radio.battery > 0 && i < network.radios.size(); i++)
    {
        network.batteries.push_back(Battery::Install(*network.radios[i], scenario.radio.battery));
    }
    network.builtIn = InstallRouting(nodes, scenario.protocol);

    Ipv4AddressHelper addresses("10.0.0.0", "255.0.0.0");
    Ipv4InterfaceContainer interfaces;
    NetDeviceContainer devices;
    for (const auto& radio : network.radios)
    {
        devices.Add(radio->GetDevice());
        interfaces.Add(addresses.Assign(radio->GetDevice()));
        SendHeartbeat();
    }
    if (network.builtIn)
    {
        FillArpCaches(interfaces, devices);
    }
    return network;
}

} // namespace runner
