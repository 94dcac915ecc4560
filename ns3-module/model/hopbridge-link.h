// SPDX-License-Identifier: BSD-3-Clause

#ifndef HOPBRIDGE_LINK_H
#define HOPBRIDGE_LINK_H

#include "hopbridge-datagram.h"
#include "hopbridge-mac-adapter.h"

#include "ns3/net-device.h"
#include "ns3/queue-item.h"
#include "ns3/traffic-control-layer.h"

#include <map>
#include <unordered_map>

namespace ns3::hopbridge
{

/// Sends and receives a core's frames on one device, and learns how each frame ends.
class Link : public SimpleRefCount<Link>
{
  public:
    /// A frame, as a core sees it.
    struct Frame
    {
        Ipv4Address peer;
        std::vector<uint8_t> header;
        Datagram payload;
    };

    /// The user of a link. The link never calls it from within Send or Refuse.
    class Listener
    {
      public:
        virtual ~Listener() = default;
        /// A frame arrived, with a cast from hopbridge.h.
        virtual void NotifyHeard(const Frame& frame, uint32_t cast) = 0;
        /// A frame ended, with a result from hopbridge.h and the token that was given to Send.
        /// A broadcast that has been sent counts as acknowledged.
        virtual void NotifyTransmitted(const Frame& frame, uint32_t result, uint64_t token) = 0;
        /// A frame with our EtherType was not one of ours.
        virtual void NotifyMalformed() = 0;
    };

    Link(Ptr<NetDevice> device, uint32_t protocol, bool overhears, Listener* listener);

    /// Stops all calls to the listener. This is needed only in Simulator::Destroy.
    void Dispose();

    const MacTraits& GetMac() const;
    /// Returns the most bytes of core header and payload in one frame.
    uint32_t GetMaxFrame() const;

    /// Returns whether Send will lead to a call of NotifyTransmitted for this frame.
    bool ReportsOn(const Frame& frame) const;
    /// Transmits to frame.peer, which may be the broadcast address.
    void Send(Ipv4Address from, Frame frame, uint64_t token);
    /// Sends nothing, and reports the frame as congested, on any kind of link.
    void Refuse(Frame frame, uint64_t token);

  private:
    /// A frame that has no result yet.
    struct Pending
    {
        Frame frame;
        uint64_t token;
        Time sent;
    };

    struct Neighbor
    {
        Address hardware;
        uint64_t lastUnicast{0};
    };

    void Receive(Ptr<const Packet> packet, const Address& from, bool overheard);
    uint64_t AddPending(Frame frame, uint64_t token);
    void Finish(uint64_t number, uint32_t result);
    void FinishAllIn(Ptr<const Packet> packet, uint32_t result);
    void FinishOverdue();

    void OnReceived(Ptr<NetDevice> device,
                    Ptr<const Packet> packet,
                    uint16_t protocol,
                    const Address& from,
                    const Address& to,
                    NetDevice::PacketType type);
    void OnSniffed(Ptr<NetDevice> device,
                   Ptr<const Packet> packet,
                   uint16_t protocol,
                   const Address& from,
                   const Address& to,
                   NetDevice::PacketType type);
    void OnQueueDrop(Ptr<const QueueDiscItem> item);
    void OnTrafficControlDrop(Ptr<const Packet> packet);

    Ptr<NetDevice> m_device;
    Ptr<TrafficControlLayer> m_trafficControl;
    uint32_t m_protocol;
    Listener* m_listener;
    MacTraits m_mac;
    /// Each neighbour that was ever heard, by its IP address.
    std::unordered_map<uint32_t, Neighbor> m_neighbors;
    std::map<uint64_t, Pending> m_pending;
    bool m_overdueCheckIsScheduled{false};
};

} // namespace ns3::hopbridge

#endif // HOPBRIDGE_LINK_H
