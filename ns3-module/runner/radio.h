// SPDX-License-Identifier: BSD-3-Clause

#ifndef RADIO_H
#define RADIO_H

#include "propagation-model.h"
#include "scenario.h"

#include "ns3/net-device.h"
#include "ns3/node-container.h"

#include <functional>
#include <memory>
#include <stdexcept>

namespace runner
{

class Radio;
using Radios = std::vector<std::unique_ptr<Radio>>;

/// One node's network device, with the same interface for 802.11 and 802.15.4.
class Radio
{
  public:
    using Frame = ns3::Ptr<const ns3::Packet>;

    /// Callbacks for the frames that pass through the MAC.
    struct MacEvents
    {
        /// The MAC accepted a frame to send. The size excludes the MAC's header and trailer.
        std::function<void(Frame, uint32_t bytes)> enqueued;
        /// A unicast ended. The reason is empty if it was acknowledged. Only Wi-Fi reports this.
        std::function<void(Frame, const std::string& reason)> done;
        /// The MAC received a frame that is addressed to its node.
        std::function<void(Frame)> received;
    };

    /// In watts.
    struct Power
    {
        double listening;
        double peak;
    };

    virtual ~Radio() = default;

    virtual ns3::Ptr<ns3::NetDevice> GetDevice() const = 0;
    /// From now on, offers frames only to these radios. The propagation model decides which arrive.
    virtual void SetReceivers(const std::vector<Radio*>& others) = 0;
    /// Returns whether its MAC has no frame left to send.
    virtual bool IsIdle() const = 0;
    virtual void TraceMac(MacEvents events) = 0;
    /// Passes each transmitted frame to the callback. The size excludes the frame check sequence.
    virtual void TraceTransmissions(std::function<void(Frame, uint32_t bytes)> capture) = 0;
    /// Returns the radio's power draw, and reports each frame's joules in addition to listening.
    virtual Power TraceEnergy(std::function<void(double)> spend) = 0;
};

/// Each of these functions installs a radio on every node.
Radios InstallWifi(const Scenario& scenario,
                   const ns3::NodeContainer& nodes,
                   ns3::Ptr<PropagationModel> propagation);
Radios InstallWpan(const Scenario& scenario,
                   const ns3::NodeContainer& nodes,
                   ns3::Ptr<PropagationModel> propagation);

/// Connects a trace sink, or throws. Otherwise a trace source that ns-3 has renamed would silently
/// give a count of zero.
inline void
Connect(ns3::Ptr<ns3::Object> source, const std::string& trace, const ns3::CallbackBase& sink)
{
    bool connected = source->TraceConnectWithoutContext(trace, sink);
    if (!connected)
    {
        throw std::runtime_error("this release of ns-3 has no trace source " + trace);
    }
}

} // namespace runner

#endif // RADIO_H
