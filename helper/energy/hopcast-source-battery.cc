// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-source-battery.h"

#include "ns3/device-energy-model.h"
#include "ns3/double.h"
#include "ns3/hopcast-require.h"
#include "ns3/simulator.h"

namespace ns3::hopcast
{

namespace
{

/** Other devices and harvesters may change a source's energy at any pace. */
constexpr double LONGEST_WAIT_S = 0.1;
/** A source rounds each draw to a nanojoule, and asserts that it is not overdrawn. */
constexpr double RESERVE_J = 5e-9;

} // namespace

double
GetLowLevel(const stock::EnergySource& source)
{
    DoubleValue share(0);
    for (const char* name : {"BasicEnergyLowBatteryThreshold", "LiIonEnergyLowBatteryThreshold"})
    {
        source.GetAttributeFailSafe(name, share);
    }
    return share.Get() * source.GetInitialEnergy();
}

/** What the source knows as one of its devices. */
class SourceBattery::Load : public stock::DeviceEnergyModel
{
  public:
    /** The source must be up to date, since it takes the new current to hold from its last update.
     */
    void Draw(double watts, double volts)
    {
        m_joules = GetTotalEnergyConsumption();
        m_since = Now();
        m_watts = watts;
        m_amperes = watts > 0 ? watts / volts : 0;
    }

    bool IsDepleted() const
    {
        return m_isDepleted;
    }

    double GetTotalEnergyConsumption() const override
    {
        return m_joules + m_watts * (Now() - m_since).GetSeconds();
    }

    void HandleEnergyDepletion() override
    {
        m_isDepleted = true;
    }

    void SetEnergySource(Ptr<stock::EnergySource>) override
    {
    }

    void ChangeState(int) override
    {
    }

    void HandleEnergyRecharged() override
    {
    }

    void HandleEnergyChanged() override
    {
    }

  private:
    double DoGetCurrentA() const override
    {
        return m_amperes;
    }

    Time m_since;
    double m_joules{0}; //!< until then
    double m_watts{0};
    double m_amperes{0};
    bool m_isDepleted{false};
};

SourceBattery::SourceBattery(Ptr<stock::EnergySource> source)
    : m_source(source),
      m_load(CreateObject<Load>()),
      m_lowLevel(GetLowLevel(*source)),
      m_capacity(source->GetInitialEnergy() - m_lowLevel)
{
    require::That(m_capacity > 0, "an energy source must begin above its low threshold");
    source->AppendDeviceEnergyModel(m_load);
}

SourceBattery::~SourceBattery() = default;

void
SourceBattery::DoDispose()
{
    m_source = nullptr;
    MeteredBattery::DoDispose();
}

double
SourceBattery::GetCapacity() const
{
    return m_capacity;
}

// Asking brings the source up to date. It may then end by a rule of its own, as for its voltage.
double
SourceBattery::GetUsable() const
{
    double usable = m_source->GetRemainingEnergy() - m_lowLevel;
    return m_load->IsDepleted() ? 0 : std::max(usable, 0.0);
}

double
SourceBattery::GetOwed() const
{
    return GetMeter().GetJoules() - m_load->GetTotalEnergyConsumption();
}

double
SourceBattery::Gauge() const
{
    double usable = GetUsable();
    return usable > 0 ? usable - GetOwed() : 0;
}

void
SourceBattery::Await(const Time& wait)
{
    double due = GetOwed() + GetMeter().GetIdleWatts() * wait.GetSeconds();
    double joules = std::clamp(due, 0.0, std::max(GetUsable() - RESERVE_J, 0.0));
    m_load->Draw(joules / wait.GetSeconds(), m_source->GetSupplyVoltage());
}

Time
SourceBattery::GetLongestWait() const
{
    return Seconds(LONGEST_WAIT_S);
}

void
SourceBattery::ShutDown()
{
    m_load->Draw(0, m_source->GetSupplyVoltage());
    MeteredBattery::ShutDown();
}

} // namespace ns3::hopcast
