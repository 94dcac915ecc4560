// SPDX-License-Identifier: BSD-3-Clause

#include "packet-tracker.h"

#include "hop-record.h"
#include "process.h"

#include "ns3/simulator.h"

#include <algorithm>

using namespace ns3;

namespace runner
{

namespace
{

/// The longest time for which ns-3's protocols buffer a packet.
constexpr double BUFFER_SECONDS = 30;

} // namespace

PacketTracker::PacketTracker(const Scenario& scenario,
                             const NodeLifeCycle& lifeCycle,
                             bool protocolReportsLoss)
    : m_scenario(scenario),
      m_lifeCycle(lifeCycle),
      m_protocolReportsLoss(protocolReportsLoss),
      m_packets(scenario.packets.size()),
      m_arrivals(scenario.paths.size())
{
}

void
PacketTracker::NoteArrival(uint32_t node, const Packet& copy)
{
    std::optional<HopRecord> record = HopRecord::FindIn(copy);
    if (!record)
    {
        return;
    }
    if (!m_protocolReportsLoss && m_lifeCycle.IsUp(node) &&
        m_lifeCycle.WentDown(node, Time::Min(), Now()))
    {
        m_arrivals[node][record->packet] = Now();
    }
    if (PacketState& state = m_packets.at(record->packet); !state.delivered)
    {
        state.holder = node;
        state.arrived = Now();
        state.lastDrop = m_lifeCycle.IsUp(node) ? state.lastDrop : "node-down";
        UpdateRoute(record->packet, node, copy);
    }
}

bool
PacketTracker::NoteMacEnqueue(uint32_t node, const Packet& frame)
{
    std::optional<HopRecord> record = HopRecord::FindIn(frame);
    if (record)
    {
        UpdateRoute(record->packet, node, frame);
        HopRecord{record->packet, node, record->hops + 1}.AddTo(frame);
        m_packets.at(record->packet).inMacs++;
        m_packets[record->packet].lastDrop.clear();
    }
    return record.has_value();
}

void
PacketTracker::NoteMacDone(uint32_t node, const Packet& frame, const std::string& reason)
{
    if (std::optional<HopRecord> record = HopRecord::FindIn(frame))
    {
        m_packets.at(record->packet).inMacs--;
    }
    if (!reason.empty())
    {
        NoteDrop(node, frame, reason);
    }
}

void
PacketTracker::NoteDrop(uint32_t node, const Packet& copy, const std::string& reason)
{
    std::optional<HopRecord> record = HopRecord::FindIn(copy);
    if (!record || m_protocolReportsLoss)
    {
        return;
    }
    PacketState& state = m_packets.at(record->packet);
    if (!IsLostWithNode(node, copy))
    {
        state.lastDrop = reason;
    }
    else if (state.holder == node)
    {
        state.lastDrop = "node-down";
    }
}

void
PacketTracker::NoteLoss(const Packet& copy, const std::string& reason)
{
    if (std::optional<HopRecord> record = HopRecord::FindIn(copy))
    {
        m_packets.at(record->packet).finalReason = reason;
    }
}

bool
PacketTracker::NoteDelivery(uint32_t node, const Packet& copy)
{
    std::optional<HopRecord> record = HopRecord::FindIn(copy);
    if (!record || m_scenario.packets.at(record->packet).to != node)
    {
        throw std::runtime_error("a socket got a packet that was not sent to it");
    }
    UpdateRoute(record->packet, node, copy);
    PacketState& state = m_packets[record->packet];
    if (state.delivered)
    {
        return false;
    }
    state.delivered = true;
    state.arrived = Now();
    state.hops = record->hops;
    return true;
}

void
PacketTracker::UpdateRoute(uint32_t packet, uint32_t node, const Packet& copy)
{
    if (m_scenario.packets.at(packet).recordRoute && !m_packets[packet].delivered)
    {
        m_routes[packet] = GetRoute(copy, node);
    }
}

bool
PacketTracker::IsLostWithNode(uint32_t node, const Packet& frame) const
{
    std::optional<HopRecord> record = HopRecord::FindIn(frame);
    if (!record || !m_lifeCycle.IsUp(node))
    {
        return !m_lifeCycle.IsUp(node);
    }
    auto found = m_arrivals[node].find(record->packet);
    return m_lifeCycle.WentDown(node,
                                found == m_arrivals[node].end() ? Time::Min() : found->second,
                                Now());
}

bool
PacketTracker::HaveAllEnded() const
{
    return std::all_of(m_packets.begin(), m_packets.end(), [](const PacketState& state) {
        return state.delivered || !state.finalReason.empty();
    });
}

std::string
PacketTracker::ReasonFor(const PacketState& state) const
{
    if (m_protocolReportsLoss || !state.finalReason.empty())
    {
        return state.finalReason;
    }
    if (state.inMacs > 0)
    {
        return "";
    }
    if (!state.lastDrop.empty())
    {
        return state.lastDrop;
    }
    // ns-3's protocols drop some buffered packets without firing a trace. The run has lasted longer
    // than their buffers keep a packet, so this packet is lost.
    return m_lifeCycle.WentDown(state.holder,
                                state.arrived,
                                state.arrived + Seconds(BUFFER_SECONDS))
               ? "node-down"
               : "unreported";
}

void
PacketTracker::Report(std::ostream& out) const
{
    for (uint32_t packet = 0; packet < m_packets.size(); packet++)
    {
        if (const PacketState& state = m_packets[packet]; state.delivered)
        {
            out << "hopbridge:delivered " << state.arrived.GetNanoSeconds() << ' ' << state.hops;
        }
        else if (std::string reason = ReasonFor(state); !reason.empty())
        {
            out << "hopbridge:lost " << reason;
        }
        else
        {
            out << "hopbridge:under-way";
        }
        if (auto found = m_routes.find(packet); found != m_routes.end())
        {
            out << "\nhopbridge:route";
            for (uint32_t node : found->second)
            {
                out << ' ' << node;
            }
        }
        out << '\n';
        SendHeartbeat();
    }
}

} // namespace runner
