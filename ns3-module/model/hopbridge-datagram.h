// SPDX-License-Identifier: BSD-3-Clause

#ifndef HOPBRIDGE_DATAGRAM_H
#define HOPBRIDGE_DATAGRAM_H

#include "hopbridge-frame.h"

#include "ns3/ipv4-header.h"
#include "ns3/packet.h"

namespace ns3::hopbridge
{

/**
 * One copy of an IP packet, or of a part (a link-layer fragment) of it. The Packet object is the
 * application's own and is never rebuilt from bytes, so FlowMonitor's and the user's tags stay on
 * it.
 */
struct Datagram
{
    /// Whether this node's IP layer has processed the copy as a forwarded packet (TTL and traces).
    enum Relay
    {
        DONE, ///< also if the packet starts at this node
        DUE,
        REFUSED,
    };

    /// Reads the bytes after the FrameHeader. Anything less than a whole IP packet is a part.
    static Datagram Parse(Ptr<const Packet> bytes, const PacketMetadata& metadata, bool isPart);

    uint32_t GetSize() const;
    /// Returns the copy as it is on the air.
    Ptr<Packet> Assemble() const;
    /// Returns some of the bytes of Assemble().
    Datagram Cut(uint32_t offset, uint32_t length) const;
    /// Appends the next part to this part, which may complete the packet.
    void Append(const Datagram& part);

    Ipv4Header header;      ///< unused if this is a part
    Ptr<const Packet> body; ///< null if there is no packet; for a part, all its bytes
    bool isPart{false};
    PacketMetadata metadata;
    Relay relay{DONE};
};

} // namespace ns3::hopbridge

#endif // HOPBRIDGE_DATAGRAM_H
