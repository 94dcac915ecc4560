// SPDX-License-Identifier: BSD-3-Clause

#ifndef HOPBRIDGE_ROUTING_PROTOCOL_H
#define HOPBRIDGE_ROUTING_PROTOCOL_H

#include "ns3/ipv4-routing-protocol.h"
#include "ns3/random-variable-stream.h"
#include "ns3/traced-callback.h"

#include <map>
#include <memory>
#include <set>
#include <string>
#include <tuple>

namespace ns3
{

class Ipv4L3Protocol;

namespace hopbridge
{

class HostAdapter;
struct Datagram;
struct NextHop;

/**
 * Routes IPv4 with one of hopbridge's protocols. HopbridgeHelper installs it.
 *
 * Each interface that it routes on has a HostAdapter, which runs one core. IP passes packets to it
 * through the loopback device. A packet travels whole, behind the core's header, with hopbridge's
 * own EtherType. On other interfaces it routes plain IP.
 */
class RoutingProtocol : public Ipv4RoutingProtocol
{
    // ns-3.39 changed RouteInput's callbacks from values to references.
    template <class Result, class Base, class... Parameters>
    static std::tuple<Parameters...> ParametersOf(Result (Base::*)(Parameters...));
    template <size_t Index>
    using InputParameter =
        std::tuple_element_t<Index, decltype(ParametersOf(&Ipv4RoutingProtocol::RouteInput))>;

  public:
    static TypeId GetTypeId();

    RoutingProtocol();
    ~RoutingProtocol() override;

    /// The Send, Forward and Deliver traces: an IP header, and the packet without it.
    using PacketTracedCallback = void (*)(const Ipv4Header& header, Ptr<const Packet> packet);
    /// The Drop trace, which adds a reason such as "no-route".
    using DropTracedCallback = void (*)(const Ipv4Header& header,
                                        Ptr<const Packet> packet,
                                        const std::string& reason);

    /// The Interest trace.
    using InterestTracedCallback = void (*)(const std::string& interest);

    /// Fixes the random stream that seeds this node's cores, and returns 1.
    int64_t AssignStreams(int64_t stream);

    /// Makes an interface route plain IP, without a core. Call it before the interface starts.
    void ExcludeInterface(uint32_t interface);

    /// Returns whether an interface runs a core whenever it is up.
    bool IsRoutingOn(uint32_t interface) const;

    /**
     * Lets each running core announce its departure, if its protocol does that, and sets its
     * interface down. The last frames wait in the device's queue, so leave the radio on until they
     * are sent. Ipv4::SetUp starts a new core.
     */
    void Leave();

    /**
     * At the sink of a protocol that has one, sets what the application wants from the other nodes,
     * in up to 64 bytes. It may be called before the run. The interest is kept over a restart.
     */
    void SetInterest(std::string interest);

    /// Returns the sink's interest, as this node last learnt it.
    std::string GetInterest() const;

    Ptr<Ipv4Route> RouteOutput(Ptr<Packet> packet,
                               const Ipv4Header& header,
                               Ptr<NetDevice> device,
                               Socket::SocketErrno& error) override;
    bool RouteInput(Ptr<const Packet> packet,
                    const Ipv4Header& header,
                    Ptr<const NetDevice> device,
                    InputParameter<3> forward,
                    InputParameter<4> forwardMulticast,
                    InputParameter<5> deliver,
                    InputParameter<6> reportError) override;
    void NotifyInterfaceUp(uint32_t interface) override;
    void NotifyInterfaceDown(uint32_t interface) override;
    void NotifyAddAddress(uint32_t interface, Ipv4InterfaceAddress address) override;
    void NotifyRemoveAddress(uint32_t interface, Ipv4InterfaceAddress address) override;
    void SetIpv4(Ptr<Ipv4> ipv4) override;
    void PrintRoutingTable(Ptr<OutputStreamWrapper> stream,
                           Time::Unit unit = Time::S) const override;

  protected:
    void DoDispose() override;

  private:
    struct SimulationState;

    void SetProtocol(std::string protocol);
    std::string GetProtocol() const;

    void NotifyChange(uint32_t interface);
    Ipv4Address GetCoreAddress(uint32_t interface) const;
    void StartHostAdapters();
    void PassInterestToCores();
    void LearnInterest(const std::string& interest);
    std::unique_ptr<HostAdapter> MakeHostAdapter(uint32_t interface);

    Ptr<Ipv4Route> MakeRoute(const Ipv4Header& header, const NextHop& hop) const;
    Ptr<Ipv4Route> MakeLoopbackRoute(const Ipv4Header& header) const;
    void ReceiveFromLoopback(Ptr<const Packet> packet, const Ipv4Header& header);
    bool Relay(Ptr<NetDevice> device, Datagram& packet);
    void Deliver(Ptr<NetDevice> device, Datagram packet);
    void ReportLoss(const Datagram& packet, const std::string& reason);
    void PassToIp(Ptr<NetDevice> device, const Datagram& packet);
    bool IsOwn(Ipv4Address address) const;

    std::string m_protocol;
    std::string m_record;
    std::string m_ownInterest;
    std::string m_knownInterest;
    Ptr<Ipv4L3Protocol> m_ipv4;
    Ptr<UniformRandomVariable> m_seeds;
    std::shared_ptr<SimulationState> m_simulation;
    std::set<uint32_t> m_excluded;
    std::map<uint32_t, std::unique_ptr<HostAdapter>> m_adapters;
    bool m_startIsScheduled{false};
    bool m_relayAwaitsIp{false};
    ErrorCallback m_reportError;

    TracedCallback<const Ipv4Header&, Ptr<const Packet>> m_sendTrace;
    TracedCallback<const Ipv4Header&, Ptr<const Packet>> m_forwardTrace;
    TracedCallback<const Ipv4Header&, Ptr<const Packet>> m_deliverTrace;
    TracedCallback<const Ipv4Header&, Ptr<const Packet>, const std::string&> m_dropTrace;
    TracedCallback<const std::string&> m_interestTrace;
};

} // namespace hopbridge
} // namespace ns3

#endif // HOPBRIDGE_ROUTING_PROTOCOL_H
