// SPDX-License-Identifier: BSD-3-Clause

#include "sender-channels.h"

#include "process.h"

#include "ns3/simulator.h"

#include <limits>

using namespace ns3;

namespace runner
{

namespace
{

/// ns-3 keeps every channel in memory until the run ends. To stay within these limits, a long run
/// replaces its channels less often, and lists more receivers in each channel.
constexpr double MAX_CHANNELS = 1e6;
constexpr double MAX_ENTRIES = 1e8;
/// The longest period if nodes move. A node that jumps within a period is listed in the channels of
/// all radios within the distance of its jump.
constexpr double SECONDS_BETWEEN_JUMPS = 10;

struct ChannelPlan
{
    std::vector<Radio*> radios;
    Ptr<PropagationModel> propagation;
    double interferenceRange;
    Time period; ///< between updates, unless MAX_ENTRIES needs a longer time
    Time end;
};

/// Gives each radio the receivers that it can reach before the next update.
void
UpdateReceivers(const ChannelPlan& plan, size_t entriesBefore)
{
    size_t count = plan.radios.size();
    Time period =
        std::max(plan.period, Seconds(plan.end.GetSeconds() * entriesBefore / MAX_ENTRIES));
    std::vector<Vector> positions;
    std::vector<double> displacements;
    for (size_t node = 0; node < count; node++)
    {
        positions.push_back(plan.propagation->GetAntenna(node)->GetPosition());
        displacements.push_back(
            plan.propagation->GetAntenna(node)->GetMaxDisplacement(Now() + period));
    }
    size_t entries = 0;
    for (size_t sender = 0; sender < count; sender++)
    {
        std::vector<Radio*> near;
        for (size_t other = 0; other < count; other++)
        {
            // The factor allows for rounding errors.
            double reach =
                1.001 * (plan.interferenceRange + displacements[sender] + displacements[other]);
            if (other != sender && std::abs(positions[sender].x - positions[other].x) <= reach &&
                CalculateDistance(positions[sender], positions[other]) <= reach)
            {
                near.push_back(plan.radios[other]);
            }
        }
        plan.radios[sender]->SetReceivers(near);
        entries += near.size();
        SendHeartbeat();
    }
    Simulator::Schedule(period, &UpdateReceivers, plan, entries);
}

Time
ChoosePeriod(const Scenario& scenario, double interferenceRange)
{
    double wholeRun = scenario.end.GetSeconds() + 1;
    double seconds = wholeRun;
    for (const auto& path : scenario.paths)
    {
        seconds = path.size() > 1 ? std::min(seconds, SECONDS_BETWEEN_JUMPS) : seconds;
        for (const Scenario::Leg& leg : path)
        {
            // In one period, two nodes approach by at most 1/8 of the interference range.
            if (double speed = leg.velocity.GetLength(); speed > 0)
            {
                seconds = std::min(seconds, interferenceRange / 16 / speed);
            }
        }
    }
    return Seconds(std::max(seconds, wholeRun * scenario.paths.size() / MAX_CHANNELS));
}

} // namespace

void
ConnectRadios(const Scenario& scenario, const Network& network)
{
    if (scenario.graph.empty() || scenario.singleChannel)
    {
        double interferenceRange = scenario.singleChannel
                                       ? std::numeric_limits<double>::infinity()
                                       : network.propagation->GetInterferenceRange();
        ChannelPlan plan{{},
                         network.propagation,
                         interferenceRange,
                         ChoosePeriod(scenario, interferenceRange),
                         scenario.end};
        for (const auto& radio : network.radios)
        {
            plan.radios.push_back(radio.get());
        }
        UpdateReceivers(plan, 0);
        return;
    }
    for (size_t node = 0; node < scenario.graph.size(); node++)
    {
        std::vector<Radio*> linked;
        for (uint32_t other : scenario.graph[node])
        {
            linked.push_back(network.radios[other].get());
        }
        network.radios[node]->SetReceivers(linked);
    }
}

} // namespace runner
