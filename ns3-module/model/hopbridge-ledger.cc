// SPDX-License-Identifier: BSD-3-Clause

#include "hopbridge-ledger.h"

#include "ns3/simulator.h"

namespace ns3::hopbridge
{

namespace
{
/// Longer than a frame waits in Wi-Fi's queue, or in a receiver's reorder buffer.
constexpr double LATE_COPY_SECONDS = 2;
} // namespace

uint64_t
Ledger::Open()
{
    m_delivered.push_back(false);
    m_settled.push_back(false);
    return m_settled.size() - 1;
}

void
Ledger::Hold(const Datagram& copy)
{
    if (copy.body)
    {
        m_open[copy.metadata.packet].copies++;
    }
}

void
Ledger::Release(const Datagram& copy, const std::string& reason, const Reporter& reporter)
{
    if (!copy.body)
    {
        return;
    }
    uint64_t packet = copy.metadata.packet;
    Account& account = m_open.at(packet);
    account.copies--;
    if (!m_settled[packet] && (!reason.empty() || account.reason.empty()))
    {
        account.reason = reason;
        account.reporter = reporter;
        // A report needs a whole packet. The copy that a fragment was cut from is released too.
        account.last = copy.isPart ? account.last : copy;
    }
    else if (!account.last.body && !copy.isPart)
    {
        account.last = copy;
    }
    if (account.copies == 0 && account.reason.empty())
    {
        // No node dropped the packet, so a copy is probably still on the air.
        ExpectLateCopies(copy);
    }
    CloseIfDue(packet);
}

void
Ledger::ExpectLateCopies(const Datagram& copy)
{
    if (copy.body)
    {
        m_open.at(copy.metadata.packet).lateCopiesUntil = Now() + Seconds(LATE_COPY_SECONDS);
    }
}

void
Ledger::CloseIfDue(uint64_t packet)
{
    auto found = m_open.find(packet);
    if (found == m_open.end() || found->second.copies > 0)
    {
        return;
    }
    if (Time wait = found->second.lateCopiesUntil - Now();
        !m_settled[packet] && wait.IsStrictlyPositive())
    {
        Simulator::Schedule(wait,
                            [self = shared_from_this(), packet] { self->CloseIfDue(packet); });
        return;
    }
    Account account = std::move(found->second);
    m_open.erase(found);
    if (!m_settled[packet])
    {
        m_settled[packet] = true;
        account.reporter(account.last, account.reason.empty() ? "not-received" : account.reason);
    }
}

bool
Ledger::MarkDelivered(const Datagram& copy)
{
    MarkSettled(copy);
    bool first = !m_delivered[copy.metadata.packet];
    m_delivered[copy.metadata.packet] = true;
    return first;
}

bool
Ledger::MarkSettled(const Datagram& copy)
{
    bool first = !m_settled[copy.metadata.packet];
    m_settled[copy.metadata.packet] = true;
    return first;
}

} // namespace ns3::hopbridge
