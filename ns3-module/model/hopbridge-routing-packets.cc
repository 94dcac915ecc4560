// SPDX-License-Identifier: BSD-3-Clause

// The part of RoutingProtocol that passes packets between IP and the adapters.

#include "hopbridge-next-hop.h"
#include "hopbridge-shared.h"
#include "hopbridge-host-adapter.h"

#include "ns3/ipv4-l3-protocol.h"
#include "ns3/ipv4-route.h"
#include "ns3/simulator.h"
#include "ns3/uinteger.h"

#include <iostream>

namespace ns3::hopbridge
{

namespace
{

/// What a packet has left for the networks beyond a gateway, at the least.
constexpr uint8_t TTL_PAST_GATEWAY = 32;

/// Says why a packet is on its way through the loopback device.
class LoopTag : public Tag
{
  public:
    enum Why : uint8_t
    {
        TTL_WAS_SET, ///< to be routed, with a TTL that its socket chose
        RELAYED,     ///< only because IP cannot forward a packet without sending it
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
    std::optional<NextHop> hop = FindNextHop(m_shared->plan, m_ipv4, header, device);
    error = hop ? Socket::ERROR_NOTERROR : Socket::ERROR_NOROUTETOHOST;
    if (!hop)
    {
        return nullptr;
    }
    if (SocketIpTtlTag ttl; hop->viaCore && packet && packet->PeekPacketTag(ttl))
    {
        LoopTag::Put(*packet, LoopTag::TTL_WAS_SET);
    }
    if (!m_shared->anyCore && !hop->viaCore && Now().IsStrictlyPositive() &&
        !std::exchange(m_shared->warnedOfNoCore, true))
    {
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
        Capture(packet, header);
        return true;
    }
    if (!m_ipv4->IsForwarding(interface))
    {
        reportError(packet, header, Socket::ERROR_NOROUTETOHOST);
        return true;
    }
    if (std::exchange(m_relayAwaitsIp, false))
    {
        Ptr<Packet> relayed = packet->Copy();
        LoopTag::Put(*relayed, LoopTag::RELAYED);
        forward(MakeLoopbackRoute(header), relayed, header);
        return true;
    }
    std::optional<NextHop> hop = FindNextHop(m_shared->plan, m_ipv4, header, nullptr);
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
    // On a node that does not forward, a routing list would drop its own packets there.
    m_ipv4->SetForwarding(0, true);
    Ptr<Ipv4Route> route = Create<Ipv4Route>();
    route->SetDestination(header.GetDestination());
    route->SetGateway(Ipv4Address::GetLoopback());
    route->SetOutputDevice(m_ipv4->GetNetDevice(0));
    return route;
}

void
RoutingProtocol::Capture(Ptr<const Packet> packet, const Ipv4Header& header)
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
        // Its adapter may be among those that are about to start.
        Simulator::ScheduleNow(&RoutingProtocol::Capture, Ptr(this), packet, header);
        return;
    }
    UintegerValue defaultTtl;
    m_ipv4->GetAttribute("DefaultTtl", defaultTtl);
    Datagram datagram;
    datagram.header = header;
    datagram.body = body;
    datagram.journey.ttlMayExpire =
        tagged || header.GetTtl() != defaultTtl.Get() || !IsOwn(header.GetSource());
    m_sendTrace(header, body);

    // With two radios, a packet leaves by the one that it took its address from.
    int32_t source = m_ipv4->GetInterfaceForAddress(header.GetSource());
    std::optional<NextHop> hop = FindNextHop(m_shared->plan, m_ipv4, header, nullptr);
    if (hop && source > 0 && hop->interface != static_cast<uint32_t>(source))
    {
        auto bound = FindNextHop(m_shared->plan, m_ipv4, header, m_ipv4->GetNetDevice(source));
        hop = bound && bound->viaCore ? bound : hop;
    }
    if (hop && hop->viaCore && m_adapters.count(hop->interface))
    {
        m_adapters.at(hop->interface)->Originate(datagram, hop->address, hop->node);
    }
    else
    {
        ReportLoss(datagram, "node-down"); // its interface is not as RouteOutput found it
    }
}

bool
RoutingProtocol::Relay(Ptr<NetDevice> device, Datagram& packet)
{
    Ipv4Header& header = packet.header;
    // IP would deliver a copy that its own destination sends on.
    if (!IsOwn(header.GetDestination()))
    {
        if (!packet.journey.ttlMayExpire)
        {
            header.SetTtl(std::max<uint8_t>(header.GetTtl(), 2));
        }
        m_relayAwaitsIp = true;
        PassToIp(device, packet);
        bool ipKeptIt = std::exchange(m_relayAwaitsIp, false);
        if (ipKeptIt || header.GetTtl() <= 1)
        {
            if (m_shared->ledger->MarkSettled(packet))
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
    if (!packet.journey.ttlMayExpire && !IsOwn(packet.header.GetDestination()))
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
    // FlowMonitor would count each fragment as a packet. It times the whole one out.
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
