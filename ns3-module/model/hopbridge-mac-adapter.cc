// SPDX-License-Identifier: BSD-3-Clause

#include "hopbridge-mac-adapter.h"

#include "hopbridge-core.h"

#include "ns3/channel.h"
#include "ns3/data-rate.h"
#include "ns3/node.h"
#include "ns3/wifi-mac.h"
#include "ns3/wifi-mpdu.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-phy.h"
#include "ns3/wifi-psdu.h"
#include "ns3/wifi-tx-vector.h"

#ifdef HAS_LR_WPAN
#include "ns3/boolean.h"
#include "ns3/lr-wpan-net-device.h"
#endif

// ns-3.42 moved 802.15.4 here.
namespace ns3::lrwpan
{
}

namespace ns3::hopbridge
{

namespace
{

using namespace lrwpan;

/**
 * Counts unanswered transmissions, to tell a broken link from congestion. Under a Block Ack
 * agreement the MAC has no retry limit: it retries until the frames expire, and frames in a full
 * queue expire in the same way.
 */
struct WifiMacAdapter : SimpleRefCount<WifiMacAdapter>
{
    /// 802.11's short retry limit.
    static constexpr uint32_t RETRY_LIMIT = 7;

    void OnAck(Ptr<const WifiMpdu> mpdu)
    {
        unanswered.erase(mpdu->GetHeader().GetAddr1());
        report(mpdu->GetPacket(), HB_ACKNOWLEDGED);
    }

    void OnTxEnd(Ptr<const Packet> frame)
    {
        WifiMacHeader header;
        frame->PeekHeader(header);
        if (header.GetAddr1().IsGroup())
        {
            report(frame, HB_ACKNOWLEDGED);
        }
    }

    void OnMpduTimeout(uint8_t, Ptr<const WifiMpdu> mpdu, const WifiTxVector&)
    {
        unanswered[mpdu->GetHeader().GetAddr1()]++;
    }

    void OnPsduTimeout(uint8_t, Ptr<const WifiPsdu> psdu, const WifiTxVector&)
    {
        unanswered[psdu->GetAddr1()]++;
    }

    void OnDrop(WifiMacDropReason reason, Ptr<const WifiMpdu> mpdu)
    {
        // Congestion also drops frames, and such a drop does not mean that the link is broken.
        bool linkFailed = reason == WIFI_MAC_DROP_REACHED_RETRY_LIMIT ||
                          (reason != WIFI_MAC_DROP_FAILED_ENQUEUE &&
                           unanswered[mpdu->GetHeader().GetAddr1()] >= RETRY_LIMIT);
        report(mpdu->GetPacket(), linkFailed ? HB_UNACKNOWLEDGED : HB_CONGESTED);
    }

    ResultCallback report;
    std::map<Mac48Address, uint32_t> unanswered; ///< tries since the last acknowledgement
};

MacTraits
AttachToWifi(Ptr<WifiMac> mac, ResultCallback report)
{
    auto tries = Create<WifiMacAdapter>();
    tries->report = report;
    mac->TraceConnectWithoutContext("AckedMpdu", MakeCallback(&WifiMacAdapter::OnAck, tries));
    mac->TraceConnectWithoutContext("DroppedMpdu", MakeCallback(&WifiMacAdapter::OnDrop, tries));
    mac->TraceConnectWithoutContext("MpduResponseTimeout",
                                    MakeCallback(&WifiMacAdapter::OnMpduTimeout, tries));
    mac->TraceConnectWithoutContext("PsduResponseTimeout",
                                    MakeCallback(&WifiMacAdapter::OnPsduTimeout, tries));
    mac->GetWifiPhy()->TraceConnectWithoutContext("PhyTxEnd",
                                                  MakeCallback(&WifiMacAdapter::OnTxEnd, tries));
    return {true, false, true, MilliSeconds(1)};
}

#ifdef HAS_LR_WPAN

/// Counts transmissions, because the MAC's drop trace does not tell a broken link from a busy
/// channel.
struct WpanMacAdapter : SimpleRefCount<WpanMacAdapter>
{
    void OnTry(Ptr<const Packet> packet)
    {
        tries = packet == current ? tries + 1 : 1;
        current = packet;
    }

    void OnSuccess(Ptr<const Packet> packet)
    {
        report(packet, HB_ACKNOWLEDGED);
    }

    void OnDrop(Ptr<const Packet> packet)
    {
        bool linkFailed = packet == current && tries > mac->GetMacMaxFrameRetries();
        report(packet, linkFailed ? HB_UNACKNOWLEDGED : HB_CONGESTED);
    }

    const LrWpanMac* mac{nullptr}; // not a Ptr, because the MAC's traces own this adapter
    ResultCallback report;
    Ptr<const Packet> current;
    uint32_t tries{0};
};

MacTraits
AttachToWpan(Ptr<LrWpanNetDevice> device, ResultCallback report)
{
    Ptr<LrWpanMac> mac = device->GetMac();
    for (const char* unset : {"00:00", "ff:fe", "ff:ff"})
    {
        if (mac->GetShortAddress() == Mac16Address(unset))
        {
            Fail("the 802.15.4 device of node " + std::to_string(device->GetNode()->GetId()) +
                 " has no short address: assign one to each device with LrWpanHelper's "
                 "AssociateToPan or "
                 "CreateAssociatedPan");
        }
    }
    BooleanValue acknowledged;
    device->GetAttribute("UseAcks", acknowledged);
    if (acknowledged)
    {
        auto tries = Create<WpanMacAdapter>();
        tries->mac = PeekPointer(mac);
        tries->report = report;
        mac->TraceConnectWithoutContext("MacTx", MakeCallback(&WpanMacAdapter::OnTry, tries));
        mac->TraceConnectWithoutContext("MacTxOk", MakeCallback(&WpanMacAdapter::OnSuccess, tries));
        mac->TraceConnectWithoutContext("MacTxDrop", MakeCallback(&WpanMacAdapter::OnDrop, tries));
    }
    // A full frame at 250 kb/s, after a mean first back-off.
    return {acknowledged, true, false, MicroSeconds(5500)};
}

#endif

Time
GetWireTime(Ptr<NetDevice> device)
{
    TimeValue delay;
    DataRateValue rate(DataRate(0));
    device->GetAttributeFailSafe("DataRate", rate);
    if (Ptr<Channel> channel = device->GetChannel())
    {
        channel->GetAttributeFailSafe("Delay", delay);
        channel->GetAttributeFailSafe("DataRate", rate);
    }
    Time time = delay.Get();
    if (rate.Get().GetBitRate() > 0)
    {
        constexpr uint32_t HELLO_BYTES = 200;
        time += rate.Get().CalculateBytesTxTime(HELLO_BYTES);
    }
    return std::max(time, MilliSeconds(1));
}

} // namespace

MacTraits
AttachMacAdapter(Ptr<NetDevice> device, ResultCallback report)
{
    if (auto wifi = DynamicCast<WifiNetDevice>(device))
    {
        return AttachToWifi(wifi->GetMac(), report);
    }
#ifdef HAS_LR_WPAN
    if (auto wpan = DynamicCast<LrWpanNetDevice>(device))
    {
        return AttachToWpan(wpan, report);
    }
#endif
    return {false, false, false, GetWireTime(device)};
}

bool
IsAdHocRadio(Ptr<NetDevice> device)
{
#ifdef HAS_LR_WPAN
    if (DynamicCast<LrWpanNetDevice>(device))
    {
        return true;
    }
#endif
    auto wifi = DynamicCast<WifiNetDevice>(device);
    TypeOfStation station = wifi ? wifi->GetMac()->GetTypeOfStation() : STA;
    return station == ADHOC_STA || station == OCB;
}

} // namespace ns3::hopbridge
