// SPDX-License-Identifier: BSD-3-Clause

#ifndef HOPBRIDGE_INDEXED_CHANNEL_H
#define HOPBRIDGE_INDEXED_CHANNEL_H

#include "ns3/net-device-container.h"

namespace ns3
{

/**
 * Makes the YansWifiChannel of these devices offer each frame only to the radios near its
 * sender, instead of to all. It works with any routing protocol. Call it once, at any time after
 * WifiHelper::Install.
 *
 * @param cutOff in metres. Radios further away neither hear a frame nor are disturbed by it.
 *        With 0 it is the MaxRange of the channel's RangePropagationLossModel, which it must have.
 */
void IndexWifiChannel(const NetDeviceContainer& devices, double cutOff = 0);

} // namespace ns3

#endif // HOPBRIDGE_INDEXED_CHANNEL_H
