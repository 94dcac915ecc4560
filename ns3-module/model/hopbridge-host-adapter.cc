// SPDX-License-Identifier: BSD-3-Clause

#include "hopbridge-host-adapter.h"

#include "hopbridge-node-state.h"

#include "ns3/hash.h"
#include "ns3/log.h"
#include "ns3/simulator.h"

#include <cctype>
#include <sstream>

namespace ns3::hopbridge
{

NS_LOG_COMPONENT_DEFINE("HopbridgeHostAdapter");

namespace
{

/// A core that asks for this many wake-ups at one simulated time is in an endless loop.
constexpr uint32_t MAX_WAKES_AT_ONE_MOMENT = 100000;

/// On 802.15.4, the library fragments messages of up to this size: 1,500 bytes and a header.
constexpr uint32_t MAX_MESSAGE = 1600;

/// Leaves the options out, because nodes with different options may work together.
uint32_t
HashOfName(const std::string& protocol)
{
    std::string name;
    for (unsigned char c : protocol.substr(0, protocol.find(':')))
    {
        name.append(std::isspace(c) ? 0 : 1, std::tolower(c));
    }
    return Hash32(name);
}

hb_event
MakeEvent(uint32_t kind)
{
    hb_event event{};
    event.kind = kind;
    return event;
}

hb_event
MakeEvent(uint32_t kind, const Link::Frame& frame)
{
    hb_event event = MakeEvent(kind);
    event.peer = frame.peer.Get();
    event.header = frame.header.data();
    event.header_length = frame.header.size();
    return event;
}

[[noreturn]] void
FailCore(const std::string& protocol, Ipv4Address address, const std::string& cause)
{
    std::ostringstream message;
    message << protocol << " on node " << address << " at " << Now().As(Time::S) << ": " << cause
            << "; this is a bug in the protocol, so report it to its author";
    Fail(message.str());
}

} // namespace

HostAdapter::HostAdapter(std::string protocol,
                         Ptr<NetDevice> device,
                         std::shared_ptr<Ledger> ledger,
                         IpLayer ip)
    : m_protocol(std::move(protocol)),
      m_traits(GetTraits(m_protocol)),
      m_node(device->GetNode()),
      m_link(Create<Link>(device,
                          HashOfName(m_protocol),
                          m_traits & HB_OVERHEARS,
                          static_cast<Listener*>(this))),
      m_ledger(std::move(ledger)),
      m_ip(std::move(ip))
{
}

HostAdapter::~HostAdapter()
{
    m_wake.Cancel();
    m_link->Dispose();
}

void
HostAdapter::Start(Ipv4Address address, uint64_t seed, Ipv4Address sink, const std::string& trace)
{
    NS_LOG_INFO(m_protocol << " starts on " << address);
    hb_config config{};
    config.abi_version = HB_ABI_VERSION;
    config.address = address.Get();
    config.protocol = m_protocol.c_str();
    config.seed = seed;
    config.frame_time = m_link->GetMac().frameTime.GetNanoSeconds();
    config.max_frame = m_link->GetMaxFrame();
    config.acknowledged = m_link->GetMac().acknowledged;
    config.promiscuous = m_link->GetMac().promiscuous;
    config.max_message = m_link->GetMac().shortFrames ? MAX_MESSAGE : 0;
    m_core = std::make_shared<Core>(config);
    if (!trace.empty())
    {
        m_core->Record(trace);
    }
    m_address = address;
    m_sink = sink;
    hb_event event = MakeEvent(HB_START);
    event.destination.address = sink.Get();
    Handle(event);
}

void
HostAdapter::SetInterest(const std::string& interest)
{
    if (m_core && m_address == m_sink)
    {
        hb_event event = MakeEvent(HB_SET_INTEREST);
        event.header = reinterpret_cast<const uint8_t*>(interest.data());
        event.header_length = interest.size();
        Handle(event);
    }
}

void
HostAdapter::Leave()
{
    hb_event event = MakeEvent(HB_STOP);
    Handle(event);
    Stop();
}

void
HostAdapter::Stop()
{
    m_core = nullptr;
    m_address = Ipv4Address::GetAny();
    m_life++;
    SetWake(HB_NEVER);
    for (const auto& [handle, copy] : std::exchange(m_held, {}))
    {
        // With software acknowledgements, a held payload may also be on the air.
        if (!m_link->GetMac().acknowledged)
        {
            m_ledger->ExpectLateCopies(copy);
        }
        Release(copy, "node-down");
    }
}

Ipv4Address
HostAdapter::GetAddress() const
{
    return m_address;
}

uint32_t
HostAdapter::GetMaxPayload() const
{
    return m_core->GetMaxPayload();
}

void
HostAdapter::Print(std::ostream& os) const
{
    if (m_core)
    {
        os << m_address << ", " << m_malformed << " malformed frames\n" << m_core->GetTables();
    }
    else
    {
        os << "down\n";
    }
}

void
HostAdapter::Originate(Datagram packet, Ipv4Address to, Ptr<Node> owner)
{
    packet.metadata.packet = m_ledger->Open();
    hb_event event = MakeEvent(HB_ORIGINATE);
    event.destination.address = to.Get();
    if (m_traits & HB_NEEDS_ORACLE)
    {
        if (!owner)
        {
            Lose(packet, "unreachable");
            return;
        }
        event.destination.position = GetPosition(owner, m_protocol);
    }
    Handle(event, packet);
}

void
HostAdapter::NotifyHeard(const Link::Frame& frame, uint32_t cast)
{
    if (!m_core && cast != HB_UNICAST)
    {
        return; // only a frame addressed to this node is lost as node-down
    }
    hb_event event = MakeEvent(HB_HEARD, frame);
    event.cast = cast;
    Handle(event, frame.payload);
}

void
HostAdapter::NotifyTransmitted(const Link::Frame& frame, uint32_t result, uint64_t life)
{
    bool isBroadcast = frame.peer.IsBroadcast();
    bool senderIsUp = life == m_life;
    // The link's reason comes first, so that a reason in the core's answer replaces it.
    if (!senderIsUp && (isBroadcast || result != HB_ACKNOWLEDGED))
    {
        Lose(frame.payload, "node-down");
    }
    else if (result == HB_CONGESTED)
    {
        Lose(frame.payload, "queue-full");
    }

    if (isBroadcast)
    {
        m_ledger->ExpectLateCopies(frame.payload);
    }
    else if (senderIsUp)
    {
        hb_event event = MakeEvent(HB_TRANSMITTED, frame);
        event.result = result;
        Handle(event, result == HB_UNACKNOWLEDGED ? frame.payload : Datagram());
    }
    Release(frame.payload);
}

void
HostAdapter::NotifyMalformed()
{
    m_malformed++;
}

void
HostAdapter::Wake()
{
    m_wakesAtOneMoment = m_wakeAt > m_now ? 0 : m_wakesAtOneMoment + 1;
    if (m_wakesAtOneMoment > MAX_WAKES_AT_ONE_MOMENT)
    {
        FailCore(m_protocol, m_address, "time stands still: the core keeps asking to wake up now");
    }
    // A simulator with a coarser clock than ours may be a little early.
    m_now = std::max(m_now, std::exchange(m_wakeAt, HB_NEVER));
    hb_event event = MakeEvent(HB_WAKE);
    Handle(event);
}

void
HostAdapter::Handle(hb_event& event, const Datagram& payload)
{
    event.now = m_now = std::max(m_now, Now().GetNanoSeconds());
    if (m_traits & HB_NEEDS_POSITION)
    {
        event.position = GetPosition(m_node, m_protocol);
    }
    if (m_traits & HB_NEEDS_ENERGY)
    {
        event.energy = GetEnergy(m_node);
    }
    // A trace sink or an application can stop the adapter at any step below.
    std::shared_ptr<Core> core = m_core;
    if (!core || payload.GetSize() > core->GetMaxPayload())
    {
        Lose(payload, core ? "too-long" : "node-down");
        return;
    }
    if (payload.body)
    {
        m_ledger->Hold(payload);
        // A replay follows a packet by the upper half of its handles.
        event.payload = payload.metadata.packet << 32 | static_cast<uint32_t>(++m_lastHandle);
        m_held.emplace(event.payload, payload);
        event.payload_length = payload.GetSize();
    }
    const hb_actions& answer = core->Handle(event);
    for (uint32_t i = 0; i < answer.count && core == m_core; i++)
    {
        CarryOut(answer.list[i], answer.bytes + answer.list[i].offset);
    }
}

void
HostAdapter::CarryOut(const hb_action& action, const uint8_t* bytes)
{
    switch (action.kind)
    {
    case HB_SEND:
    case HB_SEND_COPY:
        Transmit(action, bytes);
        break;
    case HB_DELIVER: {
        Datagram copy = Take(action.payload);
        if (m_ledger->MarkDelivered(copy))
        {
            m_ip.deliver(copy);
        }
        Release(copy);
        break;
    }
    case HB_DROP:
    case HB_DISCARD: {
        std::string reason(bytes, bytes + action.length);
        m_malformed += reason == "malformed";
        Release(Take(action.payload), reason);
        break;
    }
    case HB_JOIN: {
        Datagram part = Take(action.payload);
        Find(action.onto).Append(part);
        Release(part);
        break;
    }
    case HB_WAKE_AT:
        SetWake(action.at);
        break;
    case HB_REPORT_INTEREST:
        m_ip.reportInterest({bytes, bytes + action.length});
        break;
    }
}

void
HostAdapter::Transmit(const hb_action& action, const uint8_t* header)
{
    Link::Frame frame{Ipv4Address(action.to), {header, header + action.length}, {}};
    Ipv4Address from = m_address;
    uint64_t life = m_life;
    bool allowed = true;
    if (action.payload)
    {
        frame.payload = Find(action.payload);
        m_ledger->Hold(frame.payload);
        if (frame.payload.relay == Datagram::DUE)
        {
            frame.payload.relay = m_ip.relay(frame.payload) ? Datagram::DONE : Datagram::REFUSED;
        }
        allowed = frame.payload.relay == Datagram::DONE;
        if (life == m_life && action.kind == HB_SEND)
        {
            Release(Take(action.payload));
        }
        else if (life == m_life)
        {
            Find(action.payload) = frame.payload; // further copies skip IP's forwarding
        }
        frame.payload = frame.payload.Cut(action.payload_offset, action.payload_length);
    }

    if (!allowed)
    {
        m_link->Refuse(std::move(frame), life);
        return;
    }
    // The link holds its copy until the frame's result, if there will be one.
    Datagram unreported = m_link->ReportsOn(frame) ? Datagram() : frame.payload;
    m_link->Send(from, std::move(frame), life);
    Release(unreported);
}

void
HostAdapter::SetWake(int64_t at)
{
    if (at == m_wakeAt)
    {
        return;
    }
    m_wake.Cancel();
    m_wakeAt = at;
    if (at != HB_NEVER)
    {
        m_wake = Simulator::Schedule(std::max(NanoSeconds(at) - Now(), Time(0)),
                                     &HostAdapter::Wake,
                                     this);
    }
}

Datagram&
HostAdapter::Find(uint64_t handle)
{
    auto found = m_held.find(handle);
    if (found == m_held.end())
    {
        FailCore(m_protocol, m_address, "the core used a payload that it does not hold");
    }
    return found->second;
}

Datagram
HostAdapter::Take(uint64_t handle)
{
    if (handle == 0)
    {
        return {};
    }
    Datagram copy = std::move(Find(handle));
    m_held.erase(handle);
    return copy;
}

void
HostAdapter::Release(const Datagram& copy, const std::string& reason)
{
    m_ledger->Release(copy, reason, m_ip.reportLoss);
}

void
HostAdapter::Lose(const Datagram& copy, const std::string& reason)
{
    m_ledger->Hold(copy);
    Release(copy, reason);
}

} // namespace ns3::hopbridge
