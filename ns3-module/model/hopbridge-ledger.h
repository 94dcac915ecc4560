// SPDX-License-Identifier: BSD-3-Clause

#ifndef HOPBRIDGE_LEDGER_H
#define HOPBRIDGE_LEDGER_H

#include "hopbridge-datagram.h"

#include "ns3/nstime.h"

#include <memory>
#include <string>
#include <unordered_map>
#include <vector>

namespace ns3::hopbridge
{

/**
 * Counts the copies of each packet across the simulation, so that a packet is
 * delivered once, and is called lost only when its last copy has ended. No core
 * sees the ledger.
 */
class Ledger : public std::enable_shared_from_this<Ledger>
{
  public:
    /// Reports a lost packet and the reason, through the trace sources of one node.
    using Reporter = Callback<void, const Datagram&, const std::string&>;

    /// Returns the number of a new packet, which has no copy yet.
    uint64_t Open();

    /// Counts one more copy. This and the next two methods ignore an empty Datagram.
    void Hold(const Datagram& copy);

    /// Counts one copy less. The reason is empty for a copy that was not needed.
    void Release(const Datagram& copy, const std::string& reason, const Reporter& reporter);

    /// Delays a report of loss, because a copy may be on the air, where copies are not counted.
    void ExpectLateCopies(const Datagram& copy);

    /// Returns true the first time for each packet. The copy is still held.
    bool MarkDelivered(const Datagram& copy);

    /**
     * Prevents a report of loss, because IP has delivered or dropped the packet itself.
     * Returns true the first time for each packet.
     */
    bool MarkSettled(const Datagram& copy);

  private:
    struct Account
    {
        uint32_t copies{0};
        Time lateCopiesUntil;
        // These are reported if no copy is delivered.
        Datagram last;
        std::string reason;
        Reporter reporter;
    };

    void CloseIfDue(uint64_t packet);

    std::unordered_map<uint64_t, Account> m_open;
    // A copy may arrive at any later time, so these keep two bits for every packet.
    std::vector<bool> m_delivered{false};
    std::vector<bool> m_settled{false};
};

} // namespace ns3::hopbridge

#endif // HOPBRIDGE_LEDGER_H
