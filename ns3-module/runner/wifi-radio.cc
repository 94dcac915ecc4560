// SPDX-License-Identifier: BSD-3-Clause

#include "process.h"
#include "radio.h"

#include "ns3/double.h"
#include "ns3/propagation-delay-model.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"
#include "ns3/wifi-mac-queue.h"
#include "ns3/wifi-mac-trailer.h"
#include "ns3/wifi-mac.h"
#include "ns3/wifi-mpdu.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-phy-state-helper.h"
#include "ns3/yans-wifi-channel.h"
#include "ns3/yans-wifi-helper.h"
#include "ns3/yans-wifi-phy.h"

using namespace ns3;

namespace runner
{

namespace
{

/// The defaults of ns-3's WifiRadioEnergyModel, at 3 V.
constexpr double IDLE_WATTS = 3 * 0.273;
constexpr double RECEIVING_WATTS = 3 * 0.313;
constexpr double SENDING_WATTS = 3 * 0.380;

class WifiRadio : public Radio
{
  public:
    WifiRadio(Ptr<NetDevice> device,
              Ptr<PropagationModel> propagation,
              Ptr<PropagationDelayModel> delay)
        : m_device(DynamicCast<WifiNetDevice>(device)),
          m_phy(DynamicCast<YansWifiPhy>(m_device->GetPhy())),
          m_propagation(propagation),
          m_delay(delay)
    {
        m_phy->SetMobility(propagation->GetAntenna(device->GetNode()->GetId()));
        m_phy->SetPostReceptionErrorModel(propagation->GetErrorModel());
    }

    /// Lengthens the slot, because over a long link an acknowledgement would come too late.
    /// 802.11's coverage classes add 3 us to the slot for every 450 m.
    void SetCoverageClass(double metres)
    {
        m_phy->SetSlot(m_phy->GetSlot() + MicroSeconds(3 * static_cast<int>(metres / 450)));
    }

    Ptr<NetDevice> GetDevice() const override
    {
        return m_device;
    }

    void SetReceivers(const std::vector<Radio*>& others) override
    {
        auto channel = CreateObject<YansWifiChannel>();
        channel->SetPropagationLossModel(m_propagation);
        channel->SetPropagationDelayModel(m_delay);
        m_phy->SetChannel(channel);
        for (Radio* other : others)
        {
            channel->Add(static_cast<WifiRadio*>(other)->m_phy);
        }
    }

    bool IsIdle() const override
    {
        Ptr<WifiMac> mac = m_device->GetMac();
        Ptr<WifiMacQueue> queue = mac->GetTxopQueue(mac->GetQosSupported() ? AC_BE : AC_BE_NQOS);
        queue->WipeAllExpiredMpdus();
        return queue->IsEmpty();
    }

    void TraceMac(MacEvents events) override
    {
        m_events = std::move(events);
        Ptr<WifiMac> mac = m_device->GetMac();
        Connect(mac, "MacTx", MakeCallback(&WifiRadio::OnEnqueued, this));
        Connect(mac, "AckedMpdu", MakeCallback(&WifiRadio::OnAck, this));
        Connect(mac, "DroppedMpdu", MakeCallback(&WifiRadio::OnDrop, this));
        Connect(mac, "MacRx", MakeCallback(&WifiRadio::OnReceived, this));
    }

    void TraceTransmissions(std::function<void(Frame, uint32_t)> capture) override
    {
        m_capture = std::move(capture);
        Connect(m_phy, "PhyTxBegin", MakeCallback(&WifiRadio::OnCaptured, this));
    }

    Power TraceEnergy(std::function<void(double)> spend) override
    {
        m_spend = std::move(spend);
        Connect(m_phy->GetState(), "State", MakeCallback(&WifiRadio::OnState, this));
        return {IDLE_WATTS, SENDING_WATTS};
    }

  private:
    void OnEnqueued(Frame frame)
    {
        m_events.enqueued(frame, frame->GetSize());
    }

    void OnCaptured(Frame frame, double)
    {
        m_capture(frame, frame->GetSize() - WIFI_MAC_FCS_LENGTH);
    }

    void OnAck(Ptr<const WifiMpdu> mpdu)
    {
        m_events.done(mpdu->GetPacket(), "");
    }

    void OnDrop(WifiMacDropReason reason, Ptr<const WifiMpdu> mpdu)
    {
        m_events.done(mpdu->GetPacket(),
                      reason == WIFI_MAC_DROP_REACHED_RETRY_LIMIT ? "link-failed" : "queue-full");
    }

    void OnReceived(Frame frame)
    {
        m_events.received(frame);
    }

    void OnState(Time, Time duration, WifiPhyState state)
    {
        if (state == WifiPhyState::TX || state == WifiPhyState::RX)
        {
            double watts = state == WifiPhyState::TX ? SENDING_WATTS : RECEIVING_WATTS;
            m_spend((watts - IDLE_WATTS) * duration.GetSeconds());
        }
    }

    Ptr<WifiNetDevice> m_device;
    Ptr<YansWifiPhy> m_phy;
    Ptr<PropagationModel> m_propagation;
    Ptr<PropagationDelayModel> m_delay;
    MacEvents m_events;
    std::function<void(Frame, uint32_t)> m_capture;
    std::function<void(double)> m_spend;
};

} // namespace

Radios
InstallWifi(const Scenario& scenario, const NodeContainer& nodes, Ptr<PropagationModel> propagation)
{
    const std::map<std::string, WifiStandard> standards{{"802.11a", WIFI_STANDARD_80211a},
                                                        {"802.11b", WIFI_STANDARD_80211b},
                                                        {"802.11g", WIFI_STANDARD_80211g},
                                                        {"802.11n", WIFI_STANDARD_80211n}};
    YansWifiPhyHelper phy;
    phy.SetChannel(CreateObject<YansWifiChannel>()); // SetReceivers replaces this channel
    phy.SetPreambleDetectionModel("ns3::ThresholdPreambleDetectionModel",
                                  "MinimumRssi",
                                  DoubleValue(scenario.radio.sensitivity));
    // Aggregation is off. It needs Block Ack, under which the MAC never reports a link failure.
    WifiMacHelper mac;
    mac.SetType("ns3::AdhocWifiMac", "BE_MaxAmpduSize", UintegerValue(0));
    WifiHelper wifi;
    wifi.SetStandard(standards.at(scenario.radio.standard));
    // By default broadcasts use the lowest rate, which would handicap the protocols that flood.
    StringValue rate(scenario.radio.mode);
    wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager",
                                 "DataMode",
                                 rate,
                                 "ControlMode",
                                 rate,
                                 "NonUnicastMode",
                                 rate);
    auto delay = CreateObject<ConstantSpeedPropagationDelayModel>();
    Radios radios;
    int64_t stream = 0; // the same for every protocol
    for (auto node = nodes.Begin(); node != nodes.End(); ++node)
    {
        NetDeviceContainer device = wifi.Install(phy, mac, *node);
        stream += wifi.AssignStreams(device, stream);
        auto radio = std::make_unique<WifiRadio>(device.Get(0), propagation, delay);
        radio->SetCoverageClass(scenario.graph.empty() ? scenario.range : 0);
        radios.push_back(std::move(radio));
        SendHeartbeat();
    }
    return radios;
}

} // namespace runner
