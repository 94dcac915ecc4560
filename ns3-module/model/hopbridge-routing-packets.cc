// SPDX-License-Identifier: BSD-3-Clause

// The part of RoutingProtocol that passes packets between IP and the host adapters.

#include "hopbridge-host-adapter.h"
#include "hopbridge-next-hop.h"
#include "hopbridge-simulation-state.h"

#include "ns3/ipv4-l3-protocol.h"
#include "ns3/ipv4-route.h"
#include "ns3/simulator.h"
#include "ns3/uinteger.h"

#include <iostream>

namespace ns3::hopbridge
{

namespace
{

/// The least TTL with which a packet that started with the default TTL reaches a gateway.
constexpr uint8_t TTL_PAST_GATEWAY = 32;

/// Says why a packet is on its way through the loopback device.
class LoopTag : public Tag
{
  public:
    enum Why : uint8_t
    {
        TTL_WAS_SET, ///< it is to be routed, and its socket chose the TTL
        RELAYED,     ///< it is to be discarded: IP cannot forward without sending
    };

    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::hopbridge::LoopTag")
                                .SetParent<Tag>()
                                .SetGroupName("Hopbridge")
                                .AddConstructor<LoopTag>();
        return tid;
    }

    static void Put(Packet& packet, Why why)
    {
        LoopTag tag;
        tag.why = why;
        packet.ReplacePacketTag(tag);
    }

    TypeId GetInstanceTypeId() const override
    {
        return GetTypeId();
    }

    uint32_t GetSerializedSize() const override
    {
        return 1;
    }

    void Serialize(TagBuffer buffer) const override
    {
        buffer.WriteU8(why);
    }

    void Deserialize(TagBuffer buffer) override
    {
        why = static_cast<Why>(buffer.ReadU8());
    }

    void Print(std::ostream& os) const override
    {
        os << (why == RELAYED ? "relayed" : "TTL was set");
    }

    Why why{TTL_WAS_SET};
};

bool
IsFragment(const Ipv4Header& header)
{
    return !header.IsLastFragment() || header.GetFragmentOffset() != 0;
}

} // namespace

Ptr<Ipv4Route>
RoutingProtocol::RouteOutput(Ptr<Packet> packet,
                             const Ipv4Header& header,
                             Ptr<NetDevice> device,
                             Socket::SocketErrno& error)
{
    std::optional<NextHop> hop = FindNextHop(m_simulation->plan, m_ipv4, header, device);
    error = hop ? Socket::ERROR_NOTERROR : Socket::ERROR_NOROUTETOHOST;
    if (!hop)
    {
        return nullptr;
    }
    if (SocketIpTtlTag ttl; hop->viaCore && packet && packet->PeekPacketTag(ttl))
    {
        LoopTag::Put(*packet, LoopTag::TTL_WAS_SET);
    }
    if (!m_simulation->anyCore && !hop->viaCore && Now().IsStrictlyPositive() &&
        !m_simulation->warnedOfNoCore)
    {
        m_simulation->warnedOfNoCore = true;
        std::cerr << "hopbridge: warning: " << m_protocol << " runs on no interface, so packets "
                  << "go as plain IP: it needs ad hoc Wi-Fi, 802.15.4, CSMA or SimpleNetDevice\n";
    }
    return MakeRoute(header, *hop);
}

bool
RoutingProtocol::RouteInput(Ptr<const Packet> packet,
                            const Ipv4Header& header,
                            Ptr<const NetDevice> device,
                            InputParameter<3> forward,
                            InputParameter<4> /* forwardMulticast */,
                            InputParameter<5> deliver,
                            InputParameter<6> reportError)
{
    m_reportError = reportError;
    uint32_t interface = m_ipv4->GetInterfaceForDevice(device);
    if (m_ipv4->IsDestinationAddress(header.GetDestination(), interface))
    {
        if (!deliver.IsNull())
        {
            deliver(packet, header, interface);
        }
        // Another protocol in a list may want to forward a multicast.
        return !deliver.IsNull();
    }
    if (interface == 0)
    {
        ReceiveFromLoopback(packet, header);
        return true;
    }
    if (!m_ipv4->IsForwarding(interface))
    {
        reportError(packet, header, Socket::ERROR_NOROUTETOHOST);
        return true;
    }
    if (m_relayAwaitsIp)
    {
        m_relayAwaitsIp = false;
        Ptr<Packet> relayed = packet->Copy();
        LoopTag::Put(*relayed, LoopTag::RELAYED);
        forward(MakeLoopbackRoute(header), relayed, header);
        return true;
    }
    std::optional<NextHop> hop = FindNextHop(m_simulation->plan, m_ipv4, header, nullptr);
    if (hop)
    {
        forward(MakeRoute(header, *hop), packet, header);
    }
    return hop.has_value();
}

Ptr<Ipv4Route>
RoutingProtocol::MakeRoute(const Ipv4Header& header, const NextHop& hop) const
{
    Ptr<Ipv4Route> route = MakeLoopbackRoute(header);
    route->SetSource(m_ipv4->SourceAddressSelection(hop.interface, hop.address));
    if (!hop.viaCore)
    {
        route->SetGateway(hop.address);
        route->SetOutputDevice(m_ipv4->GetNetDevice(hop.interface));
    }
    return route;
}

Ptr<Ipv4Route>
RoutingProtocol::MakeLoopbackRoute(const Ipv4Header& header) const
{
    // Otherwise, on a node with forwarding off, Ipv4ListRouting would drop the node's own packets
    // when they come back from the loopback device.
    m_ipv4->SetForwarding(0, true);
    Ptr<Ipv4Route> route = Create<Ipv4Route>();
    route->SetDestination(header.GetDestination());
    route->SetGateway(Ipv4Address::GetLoopback());
    route->SetOutputDevice(m_ipv4->GetNetDevice(0));
    return route;
}

void
RoutingProtocol::ReceiveFromLoopback(Ptr<const Packet> packet, const Ipv4Header& header)
{
    Ptr<Packet> body = packet->Copy();
    LoopTag tag;
    bool tagged = body->RemovePacketTag(tag);
    if (tagged && tag.why == LoopTag::RELAYED)
    {
        return;
    }
    if (m_startIsScheduled)
    {
        // The host adapter for this packet may be about to start.
        Simulator::ScheduleNow(&RoutingProtocol::ReceiveFromLoopback, Ptr(this), packet, header);
        return;
    }
    UintegerValue defaultTtl;
    m_ipv4->GetAttribute("DefaultTtl", defaultTtl);
    Datagram datagram;
    datagram.header = header;
    datagram.body = body;
    datagram.metadata.ttlMayExpire =
        tagged || header.GetTtl() != defaultTtl.Get() || !IsOwn(header.GetSource());
    m_sendTrace(header, body);

    // On a node with two radios, a packet leaves by the radio that has its source address.
    int32_t source = m_ipv4->GetInterfaceForAddress(header.GetSource());
    std::optional<NextHop> hop = FindNextHop(m_simulation->plan, m_ipv4, header, nullptr);
    if (hop && source > 0 && hop->interface != static_cast<uint32_t>(source))
    {
        auto bound = FindNextHop(m_simulation->plan, m_ipv4, header, m_ipv4->GetNetDevice(source));
        hop = bound && bound->viaCore ? bound : hop;
    }
    if (hop && hop->viaCore && m_adapters.count(hop->interface))
    {
        m_adapters.at(hop->interface)->Originate(datagram, hop->address, hop->node);
    }
    else
    {
        ReportLoss(datagram, "node-down"); // the interface has changed since RouteOutput
    }
}

bool
RoutingProtocol::Relay(Ptr<NetDevice> device, Datagram& packet)
{
    Ipv4Header& header = packet.header;
    // The destination itself may relay a copy. IP must not see that copy, or it would deliver it.
    if (!IsOwn(header.GetDestination()))
    {
        if (!packet.metadata.ttlMayExpire)
        {
            header.SetTtl(std::max<uint8_t>(header.GetTtl(), 2));
        }
        m_relayAwaitsIp = true;
        PassToIp(device, packet);
        bool ipKeptIt = std::exchange(m_relayAwaitsIp, false);
        if (ipKeptIt || header.GetTtl() <= 1)
        {
            bool isFirst = m_simulation->ledger->MarkSettled(packet);
            if (isFirst)
            {
                m_dropTrace(header, packet.body, ipKeptIt ? "not-forwarded" : "ttl-expired");
            }
            return false;
        }
        header.SetTtl(header.GetTtl() - 1);
    }
    m_forwardTrace(header, packet.body);
    return true;
}

void
RoutingProtocol::Deliver(Ptr<NetDevice> device, Datagram packet)
{
    if (!packet.metadata.ttlMayExpire && !IsOwn(packet.header.GetDestination()))
    {
        packet.header.SetTtl(std::max(packet.header.GetTtl(), TTL_PAST_GATEWAY));
    }
    m_deliverTrace(packet.header, packet.body);
    PassToIp(device, packet);
}

void
RoutingProtocol::ReportLoss(const Datagram& packet, const std::string& reason)
{
    m_dropTrace(packet.header, packet.body, reason);
    // FlowMonitor would count each lost IP fragment as a packet, so it is left to its time-out.
    if (!m_ipv4 || IsFragment(packet.header))
    {
        return;
    }
    if (reason == "no-route" || reason == "unreachable" || m_reportError.IsNull())
    {
        m_ipv4->SendWithHeader(packet.body->Copy(), packet.header, nullptr); // DROP_NO_ROUTE
    }
    else
    {
        m_reportError(packet.body, packet.header, Socket::ERROR_NOROUTETOHOST);
    }
}

void
RoutingProtocol::PassToIp(Ptr<NetDevice> device, const Datagram& packet)
{
    m_ipv4->Receive(device,
                    packet.Assemble(),
                    Ipv4L3Protocol::PROT_NUMBER,
                    device->GetAddress(),
                    device->GetAddress(),
                    NetDevice::PACKET_HOST);
}

bool
RoutingProtocol::IsOwn(Ipv4Address address) const
{
    return m_ipv4->GetInterfaceForAddress(address) >= 0;
}

} // namespace ns3::hopbridge
