// SPDX-License-Identifier: BSD-3-Clause

#include "process.h"
#include "radio.h"

#ifdef HAS_LR_WPAN

#include "ns3/lr-wpan-mac-header.h"
#include "ns3/lr-wpan-mac-trailer.h"
#include "ns3/lr-wpan-net-device.h"
#include "ns3/propagation-delay-model.h"
#include "ns3/simulator.h"
#include "ns3/single-model-spectrum-channel.h"
#include "ns3/spectrum-value.h"

// ns-3.42 moved 802.15.4 here.
namespace ns3::lrwpan
{
}

using namespace ns3;
using namespace ns3::lrwpan;

namespace runner
{

namespace
{

/// The power draw of a CC2420 at 3 V and 0 dBm, as in Cooja.
constexpr double LISTENING_WATTS = 3 * 0.0188;
constexpr double SENDING_WATTS = 3 * 0.0174;

constexpr double SECONDS_PER_BYTE = 32e-6;
constexpr uint32_t PHY_HEADER_BYTES = 6;
/// By default ns-3's queue has no limit, and its frames never expire.
constexpr uint32_t QUEUE_FRAMES = 64;

/**
 * Carries one radio's frames. ns-3's receiver has no sensitivity threshold, and would decode a
 * frame from far beyond the range. So this channel delivers a weaker signal only as noise.
 */
class SenderChannel : public SingleModelSpectrumChannel
{
  public:
    SenderChannel(Ptr<PropagationModel> propagation, double sensitivity)
        : m_propagation(propagation),
          m_delay(CreateObject<ConstantSpeedPropagationDelayModel>()),
          m_sensitivity(sensitivity)
    {
    }

    void StartTx(Ptr<SpectrumSignalParameters> sent) override
    {
        Ptr<MobilityModel> from = sent->txPhy->GetMobility();
        for (const Ptr<LrWpanPhy>& receiver : receivers)
        {
            // Radios send at 0 dBm, so the power that arrives is also the gain.
            double power = m_propagation->CalcRxPower(0, from, receiver->GetMobility());
            if (power <= PropagationModel::NO_SIGNAL)
            {
                continue;
            }
            Ptr<SpectrumSignalParameters> heard =
                power >= m_sensitivity ? sent->Copy() : Create<SpectrumSignalParameters>(*sent);
            *heard->psd *= std::pow(10, power / 10);
            Simulator::ScheduleWithContext(receiver->GetDevice()->GetNode()->GetId(),
                                           m_delay->GetDelay(from, receiver->GetMobility()),
                                           &LrWpanPhy::StartRx,
                                           receiver,
                                           heard);
        }
    }

    std::vector<Ptr<LrWpanPhy>> receivers;

  private:
    Ptr<PropagationModel> m_propagation;
    Ptr<PropagationDelayModel> m_delay;
    double m_sensitivity;
};

class WpanRadio : public Radio
{
  public:
    WpanRadio(Ptr<Node> node, Ptr<PropagationModel> propagation, double sensitivity)
        : m_device(CreateObject<LrWpanNetDevice>()),
          m_channel(CreateObject<SenderChannel>(propagation, sensitivity))
    {
        m_device->SetChannel(m_channel);
        node->AddDevice(m_device);
        m_device->GetPhy()->SetMobility(propagation->GetAntenna(node->GetId()));
        m_device->GetPhy()->SetPostReceptionErrorModel(propagation->GetErrorModel());

        uint32_t number = node->GetId() + 1;
        const uint8_t bytes[]{static_cast<uint8_t>(number >> 8), static_cast<uint8_t>(number)};
        Mac16Address address;
        address.CopyFrom(bytes);
        Ptr<LrWpanMac> mac = m_device->GetMac();
        mac->SetPanId(1);
        mac->SetShortAddress(address);
        mac->SetTxQMaxSize(QUEUE_FRAMES);
        Connect(mac, "MacTxEnqueue", MakeCallback(&WpanRadio::OnEnqueued, this));
        Connect(mac, "MacTxDequeue", MakeCallback(&WpanRadio::OnFinished, this));
        Connect(mac, "MacRx", MakeCallback(&WpanRadio::OnReceived, this));
    }

    int64_t AssignStreams(int64_t stream)
    {
        return m_device->AssignStreams(stream);
    }

    Ptr<NetDevice> GetDevice() const override
    {
        return m_device;
    }

    void SetReceivers(const std::vector<Radio*>& others) override
    {
        m_channel->receivers.clear();
        for (Radio* other : others)
        {
            m_channel->receivers.push_back(static_cast<WpanRadio*>(other)->m_device->GetPhy());
        }
    }

    bool IsIdle() const override
    {
        return m_queued == 0;
    }

    void TraceMac(MacEvents events) override
    {
        m_events = std::move(events);
    }

    void TraceTransmissions(std::function<void(Frame, uint32_t)> capture) override
    {
        m_capture = std::move(capture);
        Connect(m_device->GetPhy(), "PhyTxBegin", MakeCallback(&WpanRadio::OnCaptured, this));
    }

    Power TraceEnergy(std::function<void(double)> spend) override
    {
        m_spend = std::move(spend);
        Connect(m_device->GetPhy(), "PhyTxBegin", MakeCallback(&WpanRadio::OnTransmit, this));
        return {LISTENING_WATTS, LISTENING_WATTS};
    }

  private:
    void OnEnqueued(Frame frame)
    {
        m_queued++;
        LrWpanMacHeader header;
        uint32_t own = frame->PeekHeader(header) + LrWpanMacTrailer().GetSerializedSize();
        m_events.enqueued(frame, frame->GetSize() - own);
    }

    void OnFinished(Frame)
    {
        m_queued--;
    }

    void OnReceived(Frame frame)
    {
        m_events.received(frame);
    }

    void OnCaptured(Frame frame)
    {
        m_capture(frame, frame->GetSize() - LrWpanMacTrailer().GetSerializedSize());
    }

    void OnTransmit(Frame frame)
    {
        double seconds = (PHY_HEADER_BYTES + frame->GetSize()) * SECONDS_PER_BYTE;
        m_spend((SENDING_WATTS - LISTENING_WATTS) * seconds);
    }

    Ptr<LrWpanNetDevice> m_device;
    Ptr<SenderChannel> m_channel;
    uint32_t m_queued{0};
    MacEvents m_events;
    std::function<void(Frame, uint32_t)> m_capture;
    std::function<void(double)> m_spend;
};

} // namespace

Radios
InstallWpan(const Scenario& scenario, const NodeContainer& nodes, Ptr<PropagationModel> propagation)
{
    Radios radios;
    int64_t stream = 0;
    for (auto node = nodes.Begin(); node != nodes.End(); ++node)
    {
        auto radio = std::make_unique<WpanRadio>(*node, propagation, scenario.radio.sensitivity);
        stream += radio->AssignStreams(stream);
        radios.push_back(std::move(radio));
        SendHeartbeat();
    }
    return radios;
}

} // namespace runner

#else

runner::Radios
runner::InstallWpan(const Scenario&, const ns3::NodeContainer&, ns3::Ptr<PropagationModel>)
{
    throw std::runtime_error("802.15.4 needs ns-3's lr-wpan module: enable it, and build again");
}

#endif
