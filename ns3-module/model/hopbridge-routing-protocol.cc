// SPDX-License-Identifier: BSD-3-Clause

// The part of RoutingProtocol that starts and stops a host adapter on each interface. The handling
// of packets is in hopbridge-routing-packets.cc.

#include "hopbridge-routing-protocol.h"

#include "hopbridge-host-adapter.h"
#include "hopbridge-simulation-state.h"
#include "hopbridge-sink.h"

#include "ns3/channel.h"
#include "ns3/ipv4-l3-protocol.h"
#include "ns3/node.h"
#include "ns3/output-stream-wrapper.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/wifi-net-device.h"

namespace ns3::hopbridge
{

NS_OBJECT_ENSURE_REGISTERED(RoutingProtocol);

namespace
{

/// The smallest MTU that IPv4 allows (RFC 791).
constexpr uint32_t MIN_IP_MTU = 68;

bool
HasRadio(Ptr<Node> node)
{
    for (uint32_t i = 0; i < node->GetNDevices(); i++)
    {
        if (IsAdHocRadio(node->GetDevice(i)) || DynamicCast<WifiNetDevice>(node->GetDevice(i)))
        {
            return true;
        }
    }
    return false;
}

/// A wired link to a node with a radio is the wireless network's uplink, and runs no core.
bool
IsUplink(Ptr<NetDevice> device)
{
    Ptr<Channel> channel = device->GetChannel();
    for (size_t i = 0; channel && i < channel->GetNDevices(); i++)
    {
        if (HasRadio(channel->GetDevice(i)->GetNode()))
        {
            return true;
        }
    }
    return false;
}

} // namespace

TypeId
RoutingProtocol::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::hopbridge::RoutingProtocol")
            .SetParent<Ipv4RoutingProtocol>()
            .SetGroupName("Hopbridge")
            .AddConstructor<RoutingProtocol>()
            .AddAttribute(
                "Protocol",
                "The protocol and its options, as name:key=value:key=value.",
                StringValue("vrr"),
                MakeStringAccessor(&RoutingProtocol::SetProtocol, &RoutingProtocol::GetProtocol),
                MakeStringChecker())
            .AddAttribute("Record",
                          "A file in which to record this node for `hopbridge replay`, or empty. "
                          "Nodes may share one.",
                          StringValue(""),
                          MakeStringAccessor(&RoutingProtocol::m_record),
                          MakeStringChecker())
            .AddTraceSource("Send",
                            "A packet enters the protocol at this node.",
                            MakeTraceSourceAccessor(&RoutingProtocol::m_sendTrace),
                            "ns3::hopbridge::RoutingProtocol::PacketTracedCallback")
            .AddTraceSource("Forward",
                            "This node sends on a packet that it received.",
                            MakeTraceSourceAccessor(&RoutingProtocol::m_forwardTrace),
                            "ns3::hopbridge::RoutingProtocol::PacketTracedCallback")
            .AddTraceSource(
                "Deliver",
                "A packet leaves the protocol at this node, its destination or gateway.",
                MakeTraceSourceAccessor(&RoutingProtocol::m_deliverTrace),
                "ns3::hopbridge::RoutingProtocol::PacketTracedCallback")
            .AddTraceSource(
                "Drop",
                "A packet is lost: no copy is left, and this node dropped the last one.",
                MakeTraceSourceAccessor(&RoutingProtocol::m_dropTrace),
                "ns3::hopbridge::RoutingProtocol::DropTracedCallback")
            .AddTraceSource("Interest",
                            "This node learns that the sink has a new interest.",
                            MakeTraceSourceAccessor(&RoutingProtocol::m_interestTrace),
                            "ns3::hopbridge::RoutingProtocol::InterestTracedCallback");
    return tid;
}

RoutingProtocol::RoutingProtocol()
    : m_seeds(CreateObject<UniformRandomVariable>())
{
    static std::weak_ptr<SimulationState> current;
    m_simulation = current.lock();
    if (!m_simulation)
    {
        m_simulation = std::make_shared<SimulationState>();
        current = m_simulation;
    }
}

RoutingProtocol::~RoutingProtocol() = default;

void
RoutingProtocol::DoDispose()
{
    m_adapters.clear();
    m_simulation = nullptr;
    m_reportError.Nullify();
    m_ipv4 = nullptr;
    Ipv4RoutingProtocol::DoDispose();
}

void
RoutingProtocol::SetProtocol(std::string protocol)
{
    if (!m_adapters.empty())
    {
        Fail("the protocol cannot change from " + m_protocol +
             " once it runs: set it before Simulator::Run");
    }
    GetTraits(protocol);
    m_protocol = std::move(protocol);
}

std::string
RoutingProtocol::GetProtocol() const
{
    return m_protocol;
}

int64_t
RoutingProtocol::AssignStreams(int64_t stream)
{
    m_seeds->SetStream(stream);
    return 1;
}

void
RoutingProtocol::ExcludeInterface(uint32_t interface)
{
    m_excluded.insert(interface);
    m_simulation->plan.Invalidate();
}

bool
RoutingProtocol::IsRoutingOn(uint32_t interface) const
{
    if (m_adapters.count(interface))
    {
        return true;
    }
    if (!m_ipv4 || interface >= m_ipv4->GetNInterfaces() || m_excluded.count(interface))
    {
        return false;
    }
    // A device that needs ARP can carry EtherTypes other than IP's. In Wi-Fi that is not ad hoc,
    // the access point does the relaying.
    Ptr<NetDevice> device = m_ipv4->GetNetDevice(interface);
    return IsAdHocRadio(device) ||
           (device->NeedsArp() && !DynamicCast<WifiNetDevice>(device) && !IsUplink(device));
}

void
RoutingProtocol::Leave()
{
    for (uint32_t i = 0; m_ipv4 && i < m_ipv4->GetNInterfaces(); i++)
    {
        if (auto found = m_adapters.find(i); found != m_adapters.end())
        {
            found->second->Leave();
        }
        if (IsRoutingOn(i) && m_ipv4->IsUp(i))
        {
            m_ipv4->SetDown(i);
        }
    }
}

void
RoutingProtocol::SetInterest(std::string interest)
{
    if (!(GetTraits(m_protocol) & HB_HAS_SINK))
    {
        Fail(m_protocol + " has no sink, and so carries no interest");
    }
    m_ownInterest = std::move(interest);
    // This is deferred, because a trace sink may call it while the core's actions are carried out.
    Simulator::ScheduleWithContext(m_ipv4->GetObject<Node>()->GetId(),
                                   Time(0),
                                   &RoutingProtocol::PassInterestToCores,
                                   Ptr(this));
}

void
RoutingProtocol::PassInterestToCores()
{
    if (!m_ipv4)
    {
        return;
    }
    if (Ptr<Node> sink = FindSink(m_protocol); sink != m_ipv4->GetObject<Node>())
    {
        Fail("only the sink has an interest: call SetInterest on the node with the ID " +
             std::to_string(sink->GetId()));
    }
    for (const auto& [interface, adapter] : m_adapters)
    {
        adapter->SetInterest(m_ownInterest);
    }
}

std::string
RoutingProtocol::GetInterest() const
{
    return m_knownInterest;
}

void
RoutingProtocol::LearnInterest(const std::string& interest)
{
    m_knownInterest = interest;
    m_interestTrace(interest);
}

void
RoutingProtocol::SetIpv4(Ptr<Ipv4> ipv4)
{
    m_ipv4 = DynamicCast<Ipv4L3Protocol>(ipv4);
    // IP does not dispose of its routing protocol, but a node disposes of aggregated objects.
    if (Ptr<RoutingProtocol> installed = ipv4->GetObject<RoutingProtocol>(); !installed)
    {
        ipv4->AggregateObject(this);
    }
    else if (installed != this)
    {
        Fail("a node can run only one of hopbridge's protocols, and this one has " +
             installed->m_protocol + " already: install " + m_protocol + " on other nodes");
    }
    NotifyChange(0);
}

void
RoutingProtocol::NotifyInterfaceUp(uint32_t interface)
{
    NotifyChange(interface);
}

void
RoutingProtocol::NotifyInterfaceDown(uint32_t interface)
{
    NotifyChange(interface);
}

void
RoutingProtocol::NotifyAddAddress(uint32_t interface, Ipv4InterfaceAddress)
{
    NotifyChange(interface);
}

void
RoutingProtocol::NotifyRemoveAddress(uint32_t interface, Ipv4InterfaceAddress)
{
    NotifyChange(interface);
}

void
RoutingProtocol::NotifyChange(uint32_t interface)
{
    if (!m_ipv4)
    {
        return;
    }
    m_simulation->plan.Invalidate();
    if (auto found = m_adapters.find(interface);
        found != m_adapters.end() && found->second->GetAddress() != GetCoreAddress(interface))
    {
        found->second->Stop();
    }
    // The start is deferred, because the script may still add mobility, queue discs and streams.
    if (!m_startIsScheduled)
    {
        m_startIsScheduled = true;
        Simulator::ScheduleWithContext(m_ipv4->GetObject<Node>()->GetId(),
                                       Time(0),
                                       &RoutingProtocol::StartHostAdapters,
                                       Ptr(this));
    }
}

Ipv4Address
RoutingProtocol::GetCoreAddress(uint32_t interface) const
{
    bool usable = m_ipv4->IsUp(interface) && m_ipv4->GetNAddresses(interface) > 0;
    return usable ? m_ipv4->GetAddress(interface, 0).GetLocal() : Ipv4Address::GetAny();
}

void
RoutingProtocol::StartHostAdapters()
{
    m_startIsScheduled = false;
    for (uint32_t i = 0; m_ipv4 && i < m_ipv4->GetNInterfaces(); i++)
    {
        Ipv4Address address = GetCoreAddress(i);
        if (address.IsAny() || !IsRoutingOn(i))
        {
            continue;
        }
        std::unique_ptr<HostAdapter>& adapter = m_adapters[i];
        if (!adapter)
        {
            adapter = MakeHostAdapter(i);
        }
        if (adapter->GetAddress() == address)
        {
            continue;
        }
        uint64_t seed = m_seeds->GetValue(0, 0x1p32);
        bool hasSink = GetTraits(m_protocol) & HB_HAS_SINK;
        m_knownInterest.clear();
        adapter->Start(address,
                       seed,
                       hasSink ? FindSinkAddress(m_protocol, m_ipv4->GetAddress(i, 0))
                               : Ipv4Address::GetAny(),
                       m_record);
        if (!m_ownInterest.empty())
        {
            adapter->SetInterest(m_ownInterest);
        }
        m_simulation->anyCore = true;

        // Nothing else limits a frame's length, so IP must fragment packets at the loopback device.
        uint32_t mtu = adapter->GetMaxPayload();
        if (mtu < MIN_IP_MTU)
        {
            Fail(m_protocol + " leaves " + std::to_string(mtu) +
                 " bytes of a frame for IP, which needs 68: raise the device's MTU");
        }
        Ptr<NetDevice> loopback = m_ipv4->GetNetDevice(0);
        loopback->SetMtu(std::min<uint32_t>(loopback->GetMtu(), mtu));
    }
}

std::unique_ptr<HostAdapter>
RoutingProtocol::MakeHostAdapter(uint32_t interface)
{
    Ptr<NetDevice> device = m_ipv4->GetNetDevice(interface);
    HostAdapter::IpLayer ip;
    ip.deliver = [this, device](const Datagram& packet) { Deliver(device, packet); };
    ip.relay = [this, device](Datagram& packet) { return Relay(device, packet); };
    // This callback holds a Ptr, because the ledger may keep it after the host adapter is gone.
    ip.reportLoss = MakeCallback(&RoutingProtocol::ReportLoss, Ptr(this));
    ip.reportInterest = [this](const std::string& interest) { LearnInterest(interest); };
    return std::make_unique<HostAdapter>(m_protocol, device, m_simulation->ledger, std::move(ip));
}

void
RoutingProtocol::PrintRoutingTable(Ptr<OutputStreamWrapper> stream, Time::Unit unit) const
{
    std::ostream& os = *stream->GetStream();
    Ptr<Node> node = m_ipv4->GetObject<Node>();
    os << "Node: " << node->GetId() << "; Time: " << Now().As(unit)
       << ", Local time: " << node->GetLocalTime().As(unit) << ", hopbridge " << m_protocol
       << " routing table\n";
    for (uint32_t i = 1; i < m_ipv4->GetNInterfaces(); i++)
    {
        os << "Interface " << i << ": ";
        if (auto found = m_adapters.find(i); found != m_adapters.end())
        {
            found->second->Print(os);
        }
        else
        {
            os << (IsRoutingOn(i) ? "down\n" : "plain IP\n");
        }
    }
    os << std::endl;
}

} // namespace ns3::hopbridge
