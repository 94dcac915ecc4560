// SPDX-License-Identifier: BSD-3-Clause

#include "propagation-model.h"

#include "ns3/double.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <cmath>

using namespace ns3;

namespace runner
{

namespace
{

/// These random streams are above those that the radios use.
constexpr int64_t FADING_STREAM = int64_t{1} << 40;
constexpr int64_t LOSS_STREAM = int64_t{2} << 40;

/// In dBm, 7 dB below each receiver's noise floor. ns-3's Wi-Fi ignores weaker signals too.
constexpr double WIFI_FLOOR = -101;
constexpr double WPAN_FLOOR = -114;

constexpr double ANTENNA_HEIGHT = 1.5;
constexpr double METRES_PER_MICROSECOND = 299.792458;
/// In dB. It keeps rounding from breaking a link whose length is exactly the range.
constexpr double MARGIN = 1e-9;

const std::vector<Scenario::Leg> AT_THE_ORIGIN(1);

uint64_t
KeyOf(uint32_t a, uint32_t b)
{
    return uint64_t{std::min(a, b)} << 32 | std::max(a, b);
}

} // namespace

PropagationModel::PropagationModel(const Scenario& scenario)
    : m_scenario(scenario),
      m_isPhysical(scenario.radio.propagation != "range"),
      m_isTwoRay(scenario.radio.propagation == "two-ray"),
      m_floor(scenario.radio.standard == "802.15.4" ? WPAN_FLOOR : WIFI_FLOOR),
      m_disconnected(scenario.paths.size())
{
    for (uint32_t node = 0; node < scenario.paths.size(); node++)
    {
        m_antennas.push_back(CreateObject<PathMobilityModel>(
            node,
            scenario.graph.empty() ? scenario.paths[node] : AT_THE_ORIGIN));
    }
    if (scenario.radio.propagation == "nakagami")
    {
        DoubleValue m(scenario.radio.nakagamiM);
        m_fading =
            CreateObjectWithAttributes<NakagamiPropagationLossModel>("m0", m, "m1", m, "m2", m);
        m_fading->AssignStreams(FADING_STREAM);
    }
    if (scenario.loss > 0)
    {
        m_errorModel = CreateObject<RateErrorModel>();
        m_errorModel->SetUnit(RateErrorModel::ERROR_UNIT_PACKET);
        m_errorModel->SetRate(scenario.loss);
        m_errorModel->AssignStreams(LOSS_STREAM);
    }
}

Ptr<PathMobilityModel>
PropagationModel::GetAntenna(uint32_t node) const
{
    return m_antennas[node];
}

double
PropagationModel::GetInterferenceRange() const
{
    double metres = m_scenario.range;
    while (m_isPhysical && std::isnormal(metres) && GetPowerAt(metres) >= m_floor)
    {
        metres *= 1.01;
    }
    return metres;
}

Ptr<ErrorModel>
PropagationModel::GetErrorModel() const
{
    return m_errorModel;
}

void
PropagationModel::SetDisconnected(uint32_t node, bool disconnected)
{
    m_disconnected[node] = disconnected;
}

double
PropagationModel::DoCalcRxPower(double sent, Ptr<MobilityModel> from, Ptr<MobilityModel> to) const
{
    uint32_t sender = StaticCast<PathMobilityModel>(from)->GetNode();
    uint32_t receiver = StaticCast<PathMobilityModel>(to)->GetNode();
    if (m_disconnected[sender] || m_disconnected[receiver] || IsBlocked(sender, receiver))
    {
        return NO_SIGNAL;
    }
    if (!m_scenario.graph.empty())
    {
        const std::vector<uint32_t>& linked = m_scenario.graph[sender];
        return std::binary_search(linked.begin(), linked.end(), receiver) ? sent : NO_SIGNAL;
    }
    double metres = from->GetDistanceFrom(to);
    if (!m_isPhysical)
    {
        return metres <= m_scenario.range ? sent : NO_SIGNAL;
    }
    // A receiver beyond the interference range draws no random number. So the results are the same
    // whether or not the sender's channel lists it.
    double power = std::min(GetPowerAt(metres), sent);
    if (power < m_floor)
    {
        return NO_SIGNAL;
    }
    return m_fading ? std::max(m_fading->CalcRxPower(power, from, to), NO_SIGNAL) : power;
}

int64_t
PropagationModel::DoAssignStreams(int64_t)
{
    return 0;
}

bool
PropagationModel::IsBlocked(uint32_t a, uint32_t b) const
{
    const std::vector<Scenario::Blockage>& changes = m_scenario.blockages;
    for (; m_nextBlockage < changes.size() && changes[m_nextBlockage].at <= Now(); m_nextBlockage++)
    {
        if (const Scenario::Blockage& change = changes[m_nextBlockage]; change.blocked)
        {
            m_blocked.insert(KeyOf(change.a, change.b));
        }
        else
        {
            m_blocked.erase(KeyOf(change.a, change.b));
        }
    }
    return m_blocked.count(KeyOf(a, b));
}

/**
 * ns-3's own models would not give the exact range. Its two-ray model takes a node's z as the
 * antenna height, and both its two-ray and log-distance models are constant near the sender.
 */
double
PropagationModel::GetPowerAt(double metres) const
{
    const Scenario::Radio& radio = m_scenario.radio;
    double decades = std::log10(metres / m_scenario.range);
    if (!m_isTwoRay)
    {
        return radio.sensitivity + MARGIN - 10 * radio.exponent * decades;
    }
    // Power falls with the square of the distance, and past the crossover with its fourth power.
    double wavelength = METRES_PER_MICROSECOND / radio.megahertz;
    double crossover = 4 * M_PI * ANTENNA_HEIGHT * ANTENNA_HEIGHT / wavelength;
    decades += std::log10(std::max(metres, crossover) / std::max(m_scenario.range, crossover));
    return radio.sensitivity + MARGIN - 20 * decades;
}

} // namespace runner
