// SPDX-License-Identifier: BSD-3-Clause

// Adapts ns-3's MACs to what a core needs: the properties of the link, and the result of each
// frame. It only listens to their trace sources, and does not change how they behave.

#ifndef HOPBRIDGE_MAC_ADAPTER_H
#define HOPBRIDGE_MAC_ADAPTER_H

#include "ns3/net-device.h"
#include "ns3/nstime.h"

namespace ns3::hopbridge
{

/// What a device's MAC offers.
struct MacTraits
{
    bool acknowledged{false}; ///< it reports the result of each unicast
    bool shortFrames{false};  ///< its frames are short and have no EtherType, as in 802.15.4
    bool promiscuous{false};  ///< every node in range can hear a unicast
    Time frameTime;           ///< about how long a frame takes over an idle hop
};

/// Receives a frame, or an aggregate of frames, and a result from hopbridge.h.
/// A broadcast that has been sent counts as acknowledged.
using ResultCallback = Callback<void, Ptr<const Packet>, uint32_t>;

/// Returns the traits of a device's MAC, and reports each frame's result if the MAC gives results.
MacTraits AttachMacAdapter(Ptr<NetDevice> device, ResultCallback report);

/// Returns whether a device is a radio that talks to its neighbours directly.
bool IsAdHocRadio(Ptr<NetDevice> device);

} // namespace ns3::hopbridge

#endif // HOPBRIDGE_MAC_ADAPTER_H
