// SPDX-License-Identifier: BSD-3-Clause

// YansWifiChannel::Send is not virtual, and it loops over a private list of all radios. So when a
// radio is about to send, the index replaces that list with the radios near the sender. It restores
// the full list at the same simulated time. The user's channel and models are kept.

#include "hopbridge-indexed-channel.h"

#include "../model/hopbridge-core.h"
#include "hopbridge-grid.h"

#include "ns3/double.h"
#include "ns3/node.h"
#include "ns3/pointer.h"
#include "ns3/propagation-loss-model.h"
#include "ns3/simulator.h"
#include "ns3/wifi-net-device.h"
#include "ns3/yans-wifi-channel.h"
#include "ns3/yans-wifi-phy.h"

#include <cmath>
#include <memory>
#include <set>

namespace ns3::hopbridge
{

using Radios = std::vector<Ptr<YansWifiPhy>>;

Radios& GetRadios(YansWifiChannel& channel);

// C++ does not check access in an explicit instantiation, so this can name the private member. With
// an ns-3 that lacks the member, it fails to compile.
template <Radios YansWifiChannel::*member>
struct RadiosAccess
{
    friend Radios& GetRadios(YansWifiChannel& channel)
    {
        return channel.*member;
    }
};

template struct RadiosAccess<&YansWifiChannel::m_phyList>;

namespace
{

double
FindRange(Ptr<YansWifiChannel> channel)
{
    PointerValue first;
    channel->GetAttribute("PropagationLossModel", first);
    DoubleValue range(0);
    for (auto model = first.Get<PropagationLossModel>(); model; model = model->GetNext())
    {
        if (DynamicCast<RangePropagationLossModel>(model))
        {
            model->GetAttribute("MaxRange", range);
        }
        else if (DynamicCast<FixedRssLossModel>(model))
        {
            range.Set(0); // this model overrides the models before it
        }
    }
    if (range.Get() <= 0)
    {
        Fail("the channel has no RangePropagationLossModel, so a frame reaches any distance: "
             "give IndexWifiChannel a cut-off in metres");
    }
    return range.Get();
}

/// The index is aggregated to its channel, and is disposed of with the channel.
class ChannelIndex : public Object
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid =
            TypeId("ns3::hopbridge::ChannelIndex").SetParent<Object>().SetGroupName("Hopbridge");
        return tid;
    }

    void Begin(Ptr<YansWifiChannel> channel, double cutOff)
    {
        m_list = &GetRadios(*channel);
        m_grid = std::make_unique<Grid>(cutOff > 0 ? cutOff : FindRange(channel));
        IndexNewRadios();
    }

  private:
    void DoDispose() override
    {
        m_grid = nullptr;
        m_fullList.clear();
    }

    void IndexNewRadios()
    {
        for (; m_indexedCount < m_list->size(); m_indexedCount++)
        {
            Ptr<YansWifiPhy> radio = (*m_list)[m_indexedCount];
            Ptr<MobilityModel> mobility = radio->GetMobility();
            if (!mobility)
            {
                mobility = radio->GetDevice()->GetNode()->GetObject<MobilityModel>();
            }
            if (!mobility)
            {
                Fail("a node on the indexed channel has no mobility model: install one with "
                     "MobilityHelper");
            }
            m_grid->Add(mobility);
            auto onTransmit = MakeBoundCallback(&RestrictList, this, m_indexedCount);
            bool connected = radio->TraceConnectWithoutContext("PhyTxBegin", onTransmit);
            if (!connected)
            {
                Fail("this release of ns-3 has no trace source PhyTxBegin");
            }
        }
    }

    static void RestrictList(ChannelIndex* self, uint32_t sender, Ptr<const Packet>, double)
    {
        self->RestoreList();
        self->IndexNewRadios();
        self->m_fullList.swap(*self->m_list);
        for (uint32_t near : self->m_grid->FindNear(sender))
        {
            self->m_list->push_back(self->m_fullList[near]);
        }
        self->m_restrictedSize = self->m_list->size();
        self->m_isRestricted = true;
        Simulator::ScheduleNow(&ChannelIndex::RestoreList, self);
    }

    void RestoreList()
    {
        if (m_isRestricted)
        {
            m_isRestricted = false;
            // Radios may have been added meanwhile.
            m_fullList.insert(m_fullList.end(), m_list->begin() + m_restrictedSize, m_list->end());
            m_fullList.swap(*m_list);
            m_fullList.clear();
        }
    }

    Radios* m_list{nullptr}; ///< the channel's private list
    Radios m_fullList;       ///< all radios, while m_list is restricted
    bool m_isRestricted{false};
    size_t m_restrictedSize{0};
    uint32_t m_indexedCount{0};
    std::unique_ptr<Grid> m_grid;
};

} // namespace

} // namespace ns3::hopbridge

void
ns3::IndexWifiChannel(const NetDeviceContainer& devices, double cutOff)
{
    using namespace hopbridge;
    if (!(cutOff >= 0) || std::isinf(cutOff))
    {
        Fail("IndexWifiChannel's cut-off is out of range: give a distance in metres");
    }
    std::set<Ptr<YansWifiChannel>> done;
    for (auto device = devices.Begin(); device != devices.End(); ++device)
    {
        auto channel = DynamicCast<YansWifiChannel>((*device)->GetChannel());
        if (!channel)
        {
            Fail("IndexWifiChannel was given a device that is on no YansWifiChannel: use "
                 "YansWifiPhyHelper");
        }
        if (done.count(channel))
        {
            continue;
        }
        done.insert(channel);
        if (channel->GetObject<ChannelIndex>())
        {
            Fail("the channel is indexed already: call IndexWifiChannel once, with any of its "
                 "devices");
        }
        auto index = CreateObject<ChannelIndex>();
        channel->AggregateObject(index);
        // The index starts with the simulation, because the script may still add mobility and
        // radios.
        Simulator::ScheduleNow(&ChannelIndex::Begin, index, channel, cutOff);
    }
}
