// SPDX-License-Identifier: BSD-3-Clause

#include "battery.h"

#include "ns3/energy-source-container.h"
#include "ns3/simulator.h"

#include <algorithm>

namespace runner
{

Ptr<Battery>
Battery::Install(Radio& radio, double joules)
{
    auto battery = CreateObject<Battery>();
    battery->m_initial = joules;
    battery->m_power = radio.TraceEnergy([battery](double spent) {
        if (battery->m_isOn)
        {
            battery->m_frameJoules += spent;
        }
    });
    Ptr<Node> node = radio.GetDevice()->GetNode();
    battery->SetNode(node);
    auto sources = CreateObject<EnergySourceContainer>();
    sources->Add(battery);
    node->AggregateObject(sources);
    return battery;
}

void
Battery::OnEmpty(std::function<void()> action)
{
    m_onEmpty = std::move(action);
}

void
Battery::Switch(bool on)
{
    UpdateEnergySource();
    m_isOn = on;
    m_check.Cancel();
    if (on)
    {
        m_check = Simulator::ScheduleNow(&Battery::Check, this);
    }
}

Time
Battery::GetOnTime()
{
    UpdateEnergySource();
    return m_onTime;
}

double
Battery::GetSpentEnergy()
{
    return std::min(m_frameJoules + m_power.listening * GetOnTime().GetSeconds(), m_initial);
}

double
Battery::GetSupplyVoltage() const
{
    return 3;
}

double
Battery::GetInitialEnergy() const
{
    return m_initial;
}

double
Battery::GetRemainingEnergy()
{
    return m_initial - GetSpentEnergy();
}

double
Battery::GetEnergyFraction()
{
    return GetRemainingEnergy() / m_initial;
}

void
Battery::UpdateEnergySource()
{
    if (m_isOn)
    {
        m_onTime += Now() - m_updatedAt;
    }
    m_updatedAt = Now();
}

/// Checks again at the earliest time that the battery could be empty, which avoids a timer for each
/// frame.
void
Battery::Check()
{
    constexpr double SHORTEST = 1e-6;
    constexpr double LONGEST = 1e6;
    if (double joules = GetRemainingEnergy(); joules > 0)
    {
        Time wait = Seconds(std::clamp(joules / m_power.peak, SHORTEST, LONGEST));
        m_check = Simulator::Schedule(wait, &Battery::Check, this);
    }
    else
    {
        m_onEmpty();
    }
}

} // namespace runner
