// SPDX-License-Identifier: BSD-3-Clause

#ifndef HOPBRIDGE_FRAME_H
#define HOPBRIDGE_FRAME_H

#include "ns3/header.h"
#include "ns3/ipv4-address.h"
#include "ns3/tag.h"

#include <vector>

namespace ns3::hopbridge
{

/// The EtherType of hopbridge's frames, which the IEEE reserves for local experiments.
constexpr uint16_t ETHER_TYPE = 0x88B5;

/**
 * The start of each frame, before the IP packet if there is one. It holds three flags and the
 * length of the core's header in 16 bits, then the sender's IP address, then the core's header. The
 * length is needed because Ethernet pads short frames. The address makes ARP unnecessary.
 */
class FrameHeader : public Header
{
  public:
    static constexpr uint32_t FIXED_SIZE = 6;
    static constexpr uint32_t MAX_CORE_HEADER = 0x1fff;

    static TypeId GetTypeId();
    TypeId GetInstanceTypeId() const override;
    uint32_t GetSerializedSize() const override;
    void Serialize(Buffer::Iterator start) const override;
    /// Returns 0, and consumes nothing, if the frame is too short.
    uint32_t Deserialize(Buffer::Iterator start) override;
    void Print(std::ostream& os) const override;

    bool broadcast{false};
    bool hasPayload{false};
    bool isPart{false}; ///< the payload is a part of an IP packet
    Ipv4Address sender;
    std::vector<uint8_t> coreHeader;
};

/// The shim's own data about one copy of a packet. It is not on the air, and no core sees it.
struct PacketMetadata
{
    uint64_t packet{0};      ///< its number in the Ledger, or 0 for no packet
    uint32_t hops{0};        ///< the hop count so far
    bool ttlMayExpire{true}; ///< false if the packet started with its node's default TTL
};

/// A byte tag on a frame's header, which identifies the frame at the MAC and at the receiver.
class FrameTag : public Tag
{
  public:
    static TypeId GetTypeId();
    TypeId GetInstanceTypeId() const override;
    uint32_t GetSerializedSize() const override;
    void Serialize(TagBuffer buffer) const override;
    void Deserialize(TagBuffer buffer) override;
    void Print(std::ostream& os) const override;

    uint64_t frame{0}; ///< its number at the sender, or 0 if the link will report no result
    /// A hash of the protocol's name. It separates protocols, as a port or an EtherType would.
    uint32_t protocol{0};
    PacketMetadata metadata;
};

} // namespace ns3::hopbridge

#endif // HOPBRIDGE_FRAME_H
