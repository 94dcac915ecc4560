// SPDX-License-Identifier: BSD-3-Clause

#ifndef BATTERY_H
#define BATTERY_H

#include "radio.h"

#include "ns3/energy-source.h"

// ns-3.42 moved the energy models here.
namespace ns3::energy
{
}

namespace runner
{

using namespace ns3::energy;
using namespace ns3;

/**
 * A node's energy source, which the radio drains while it is switched on. ns-3's own radio energy
 * model does not fit: it supports only Wi-Fi, and it draws energy while a node is down.
 */
class Battery : public EnergySource
{
  public:
    /// Adds a battery to the radio's node. The radio counts as switched off at first.
    static Ptr<Battery> Install(Radio& radio, double joules);

    void OnEmpty(std::function<void()> action);
    void Switch(bool on);
    /// Returns the total time for which the radio has been switched on.
    Time GetOnTime();
    double GetSpentEnergy();

    double GetSupplyVoltage() const override;
    double GetInitialEnergy() const override;
    double GetRemainingEnergy() override;
    double GetEnergyFraction() override;
    void UpdateEnergySource() override;

  private:
    void Check();

    double m_initial{0};
    Radio::Power m_power{};
    std::function<void()> m_onEmpty;
    bool m_isOn{false};
    Time m_updatedAt;
    Time m_onTime;
    double m_frameJoules{0}; ///< what frames have cost in addition to listening
    EventId m_check;
};

} // namespace runner

#endif // BATTERY_H
