// SPDX-License-Identifier: BSD-3-Clause

#ifndef HOPBRIDGE_HOST_ADAPTER_H
#define HOPBRIDGE_HOST_ADAPTER_H

#include "hopbridge-core.h"
#include "hopbridge-ledger.h"
#include "hopbridge-link.h"

#include "ns3/event-id.h"

#include <functional>
#include <map>
#include <memory>

namespace ns3::hopbridge
{

/// Hosts a core on one interface: feeds it events, and carries out its actions.
class HostAdapter : private Link::Listener
{
  public:
    /// What an adapter needs from its node's IP layer.
    struct IpLayer
    {
        /// Takes a packet that has reached the end of its path.
        std::function<void(const Datagram&)> deliver;
        /// Lets IP account for one hop: the TTL and the traces. Returns false if IP drops it.
        std::function<bool(Datagram&)> relay;
        Ledger::Reporter reportLoss;
        std::function<void(const std::string&)> reportInterest;
    };

    HostAdapter(std::string protocol,
                Ptr<NetDevice> device,
                std::shared_ptr<Ledger> ledger,
                IpLayer ip);
    ~HostAdapter() override;

    /// Starts a new core. The sink is 0.0.0.0 if the protocol has none.
    /// The trace is the file in which to record the core, or empty.
    void Start(Ipv4Address address, uint64_t seed, Ipv4Address sink, const std::string& trace);
    /// Gives the core its application's interest, if it is running as the sink.
    void SetInterest(const std::string& interest);
    /// Lets the core send its last frames, and stops it.
    void Leave();
    /// Stops the core as in a failure. The packets that it holds are lost as node-down.
    void Stop();

    /// Returns the core's address, or 0.0.0.0 if none is running.
    Ipv4Address GetAddress() const;
    /// Returns the length of the longest IP packet that a running core can carry.
    uint32_t GetMaxPayload() const;
    void Print(std::ostream& os) const;

    /// Gives the core a packet for an address. The owner is the node with that address, or null.
    void Originate(Datagram packet, Ipv4Address to, Ptr<Node> owner);

  private:
    void NotifyHeard(const Link::Frame& frame, uint32_t cast) override;
    void NotifyTransmitted(const Link::Frame& frame, uint32_t result, uint64_t life) override;
    void NotifyMalformed() override;
    void Wake();

    /// Gives the core an event, with a payload that the ledger does not count yet.
    void Handle(hb_event& event, const Datagram& payload = {});
    void CarryOut(const hb_action& action, const uint8_t* bytes);
    void Transmit(const hb_action& action, const uint8_t* header);
    void SetWake(int64_t at);
    Datagram& Find(uint64_t handle);
    /// Takes a payload from the core. The ledger still counts it.
    Datagram Take(uint64_t handle);
    void Release(const Datagram& copy, const std::string& reason = "");
    /// Records a reason for the packet's loss, as if one more copy had ended with that reason.
    void Lose(const Datagram& copy, const std::string& reason);

    std::string m_protocol;
    int32_t m_traits;
    Ptr<Node> m_node;
    Ptr<Link> m_link;
    std::shared_ptr<Ledger> m_ledger;
    IpLayer m_ip;

    std::shared_ptr<Core> m_core;
    Ipv4Address m_address{Ipv4Address::GetAny()};
    Ipv4Address m_sink;
    uint64_t m_life{0}; ///< counts stops, to recognise a result for an earlier core
    int64_t m_now{0};
    int64_t m_wakeAt{HB_NEVER};
    EventId m_wake;
    uint32_t m_wakesAtOneMoment{0};
    std::map<uint64_t, Datagram> m_held;
    uint64_t m_lastHandle{0};
    uint64_t m_malformed{0};
};

} // namespace ns3::hopbridge

#endif // HOPBRIDGE_HOST_ADAPTER_H
