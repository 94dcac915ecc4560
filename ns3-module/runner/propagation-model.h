// SPDX-License-Identifier: BSD-3-Clause

#ifndef PROPAGATION_MODEL_H
#define PROPAGATION_MODEL_H

#include "path-mobility-model.h"
#include "scenario.h"

#include "ns3/error-model.h"
#include "ns3/propagation-loss-model.h"

#include <unordered_set>

namespace runner
{

/// Computes the received power from the scenario's propagation model, graph and obstacles.
class PropagationModel : public ns3::PropagationLossModel
{
  public:
    /// The power of a signal that does not arrive, in dBm.
    static constexpr double NO_SIGNAL = -1000;

    explicit PropagationModel(const Scenario& scenario);

    /// Returns the true position of a node's antenna. In a graph, all antennas are at one point.
    ns3::Ptr<PathMobilityModel> GetAntenna(uint32_t node) const;
    /// Returns a distance beyond which no signal arrives. It does not apply to a graph.
    double GetInterferenceRange() const;
    /// Returns the model of random frame loss, or null if the scenario has no loss.
    ns3::Ptr<ns3::ErrorModel> GetErrorModel() const;

    /// Stops or restores all signals to and from a node.
    void SetDisconnected(uint32_t node, bool disconnected);

  private:
    double DoCalcRxPower(double sent,
                         ns3::Ptr<ns3::MobilityModel> from,
                         ns3::Ptr<ns3::MobilityModel> to) const override;
    int64_t DoAssignStreams(int64_t stream) override;

    bool IsBlocked(uint32_t a, uint32_t b) const;
    /// Returns the mean power under a physical model, in dBm.
    double GetPowerAt(double metres) const;

    const Scenario& m_scenario;
    bool m_isPhysical;
    bool m_isTwoRay;
    double m_floor; ///< in dBm: a signal with a lower mean power is ignored
    std::vector<ns3::Ptr<PathMobilityModel>> m_antennas;
    std::vector<bool> m_disconnected;
    ns3::Ptr<ns3::PropagationLossModel> m_fading;
    ns3::Ptr<ns3::RateErrorModel> m_errorModel;
    mutable std::unordered_set<uint64_t> m_blocked;
    mutable size_t m_nextBlockage{0};
};

} // namespace runner

#endif // PROPAGATION_MODEL_H
