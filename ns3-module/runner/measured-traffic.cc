// SPDX-License-Identifier: BSD-3-Clause

#include "measured-traffic.h"

#include "hop-record.h"
#include "node-down-filter.h"
#include "process.h"

#include "ns3/hopbridge-routing-protocol.h"
#include "ns3/inet-socket-address.h"
#include "ns3/ipv4-interface.h"
#include "ns3/simulator.h"
#include "ns3/udp-socket-factory.h"

using namespace ns3;

namespace runner
{

namespace
{

constexpr uint16_t PORT = 9000;
constexpr uint32_t UDP_AND_IP_BYTES = 28;

} // namespace

MeasuredTraffic::MeasuredTraffic(const Scenario& scenario,
                                 const Network& network,
                                 NodeLifeCycle& lifeCycle)
    : m_scenario(scenario),
      m_network(network),
      m_lifeCycle(lifeCycle),
      m_tracker(scenario, lifeCycle, !network.builtIn),
      m_load(scenario.paths.size())
{
    for (uint32_t node = 0; node < network.nodes.GetN(); node++)
    {
        auto socket = Socket::CreateSocket(network.nodes.Get(node), UdpSocketFactory::GetTypeId());
        socket->Bind(InetSocketAddress(Ipv4Address::GetAny(), PORT));
        socket->SetRecvCallback(MakeCallback(&MeasuredTraffic::OnSocketReadable, this));
        m_sockets.push_back(socket);
        TraceNode(node);
        SendHeartbeat();
    }
    ScheduleSend(0);
    Simulator::Schedule(scenario.trafficEnd, &MeasuredTraffic::StopIfAllEnded, this);
}

void
MeasuredTraffic::TraceNode(uint32_t node)
{
    Radio::MacEvents mac;
    mac.enqueued = [this, node](Radio::Frame frame, uint32_t bytes) {
        bool isData = m_tracker.NoteMacEnqueue(node, *frame);
        CountFrame(node, bytes, isData);
    };
    mac.done = [this, node](Radio::Frame frame, const std::string& reason) {
        m_tracker.NoteMacDone(node, *frame, reason);
    };
    mac.received = [this, node](Radio::Frame frame) { m_tracker.NoteArrival(node, *frame); };
    m_network.radios[node]->TraceMac(mac);

    Ptr<Node> host = m_network.nodes.Get(node);
    if (!m_network.builtIn)
    {
        auto routing = host->GetObject<hopbridge::RoutingProtocol>();
        Connect(routing, "Drop", MakeCallback(&MeasuredTraffic::OnProtocolDrop, this));
        return;
    }
    auto ipv4 = host->GetObject<Ipv4L3Protocol>();
    auto filter = CreateObject<NodeDownFilter>(host, &m_tracker);
    ipv4->GetInterface(INTERFACE)->SetTrafficControl(filter);
    m_lifeCycle.OnReturn(node, [filter] { filter->SendKeptAnnouncement(); });
    Connect(ipv4, "Drop", MakeCallback(&MeasuredTraffic::OnIpDrop, this));
    for (const Ptr<QueueDisc>& queue : m_network.GetQueues(node))
    {
        Connect(queue, "Drop", MakeCallback(&MeasuredTraffic::OnQueueDrop, this).Bind(node));
    }
}

void
MeasuredTraffic::ScheduleSend(uint32_t index)
{
    if (index < m_scenario.packets.size())
    {
        const Scenario::Packet& next = m_scenario.packets[index];
        Simulator::ScheduleWithContext(next.from,
                                       next.at - Now(),
                                       &MeasuredTraffic::Send,
                                       this,
                                       index);
    }
}

void
MeasuredTraffic::Send(uint32_t index)
{
    const Scenario::Packet& planned = m_scenario.packets[index];
    // IP must not fragment the packet, because each fragment would be tracked as a packet.
    uint32_t mtu = m_network.nodes.Get(planned.from)->GetObject<Ipv4>()->GetMtu(0);
    if (m_scenario.packetBytes + UDP_AND_IP_BYTES > mtu)
    {
        throw std::runtime_error(m_scenario.protocol + " has room for packets of " +
                                 std::to_string(mtu - UDP_AND_IP_BYTES) +
                                 " bytes on this radio: lower packet_bytes");
    }
    Ptr<Packet> packet = Create<Packet>(m_scenario.packetBytes);
    HopRecord{index, planned.from, 0}.AddTo(*packet);
    m_tracker.NoteArrival(planned.from, *packet);
    Ptr<Ipv4> receiver = m_network.nodes.Get(planned.to)->GetObject<Ipv4>();
    InetSocketAddress to(receiver->GetAddress(INTERFACE, 0).GetLocal(), PORT);
    if (!m_lifeCycle.IsUp(planned.from))
    {
        m_tracker.NoteLoss(*packet, "node-down");
    }
    else
    {
        int sent = m_sockets[planned.from]->SendTo(packet, 0, to);
        if (sent < 0)
        {
            m_tracker.NoteDrop(planned.from, *packet, "no-route");
        }
    }
    ScheduleSend(index + 1);
}

/// Checks once a second and stops one check later, so that late duplicates are counted.
void
MeasuredTraffic::StopIfAllEnded()
{
    if (m_allHadEnded)
    {
        Simulator::Stop();
        return;
    }
    m_allHadEnded = m_tracker.HaveAllEnded();
    Simulator::Schedule(Seconds(1), &MeasuredTraffic::StopIfAllEnded, this);
}

void
MeasuredTraffic::CountFrame(uint32_t node, uint32_t bytes, bool isData)
{
    if (Now() < m_scenario.trafficStart)
    {
        m_warmUpFrames++;
    }
    else if (isData || Now() < m_scenario.trafficEnd)
    {
        m_load[node]++;
        m_bytes += bytes;
    }
}

void
MeasuredTraffic::OnSocketReadable(Ptr<Socket> socket)
{
    uint32_t node = socket->GetNode()->GetId();
    while (Ptr<Packet> packet = socket->Recv())
    {
        // A node can go down in the middle of a frame.
        if (!m_lifeCycle.IsUp(node))
        {
            continue;
        }
        bool isFirst = m_tracker.NoteDelivery(node, *packet);
        if (!isFirst)
        {
            m_duplicates++;
        }
    }
}

void
MeasuredTraffic::OnQueueDrop(uint32_t node, Ptr<const QueueDiscItem> item)
{
    m_tracker.NoteDrop(node, *item->GetPacket(), "queue-full");
}

void
MeasuredTraffic::OnIpDrop(const Ipv4Header&,
                          Ptr<const Packet> packet,
                          Ipv4L3Protocol::DropReason reason,
                          Ptr<Ipv4> ipv4,
                          uint32_t)
{
    m_tracker.NoteDrop(ipv4->GetObject<Node>()->GetId(),
                       *packet,
                       reason == Ipv4L3Protocol::DROP_TTL_EXPIRED ? "hop-limit" : "no-route");
}

void
MeasuredTraffic::OnProtocolDrop(const Ipv4Header&,
                                Ptr<const Packet> packet,
                                const std::string& reason)
{
    m_tracker.NoteLoss(*packet, reason);
}

void
MeasuredTraffic::Report(std::ostream& out) const
{
    m_tracker.Report(out);
    uint64_t frames = 0;
    out << "hopbridge:load";
    for (uint64_t sent : m_load)
    {
        out << ' ' << sent;
        frames += sent;
    }
    out << "\nhopbridge:totals " << m_warmUpFrames << ' ' << frames << ' ' << m_bytes << ' '
        << m_duplicates << std::endl;
}

} // namespace runner
