// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-batteries.h"

#include "ns3/device-energy-model.h"
#include "ns3/double.h"
#include "ns3/energy-source-container.h"
#include "ns3/hopcast-compat.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-phy.h"
#include "ns3/wifi-radio-energy-model.h"

#include <algorithm>

namespace ns3::energy // which has the energy module from ns-3.42 on
{
} // namespace ns3::energy

namespace ns3::hopcast
{

using namespace energy;

namespace
{

/** The energy at which the source tells its devices that it is spent. */
double
GetLowLevel(const EnergySource& source)
{
    DoubleValue share(0);
    for (const char* name : {"BasicEnergyLowBatteryThreshold", "LiIonEnergyLowBatteryThreshold"})
    {
        source.GetAttributeFailSafe(name, share);
    }
    return share.Get() * source.GetInitialEnergy();
}

bool
HasWifiOff(const Node& node)
{
    for (uint32_t i = 0; i < node.GetNDevices(); i++)
    {
        auto wifi = DynamicCast<WifiNetDevice>(node.GetDevice(i));
        if (wifi && wifi->GetPhy()->IsStateOff())
        {
            return true;
        }
    }
    return false;
}

/** ns-3's model foresees the source's end at a sending radio's draw, and may keep to that time. */
bool
HasStoppedEarly(EnergySource& source)
{
    DeviceEnergyModelContainer models =
        source.FindDeviceEnergyModels(WifiRadioEnergyModel::GetTypeId());
    return models.GetN() > 0 &&
           DynamicCast<WifiRadioEnergyModel>(models.Get(0))->GetCurrentState() ==
               WifiPhyState::OFF &&
           !HasWifiOff(*source.GetNode()) && source.GetRemainingEnergy() > GetLowLevel(source);
}

} // namespace

struct Batteries::State
{
    void Begin()
    {
        for (auto node = nodes.Begin(); node != nodes.End(); ++node)
        {
            auto sources = (*node)->GetObject<EnergySourceContainer>();
            for (uint32_t i = 0; sources && i < sources->GetN(); i++)
            {
                Watch(sources->Get(i));
            }
        }
    }

    void Watch(Ptr<EnergySource> source)
    {
        watched.push_back(source);
        if (deviceTypes.empty())
        {
            for (uint32_t i = 0; i < TypeId::GetRegisteredN(); i++)
            {
                TypeId type = TypeId::GetRegistered(i);
                deviceTypes.insert(deviceTypes.end(),
                                   type.IsChildOf(DeviceEnergyModel::GetTypeId()) ? 1 : 0,
                                   type);
            }
        }
        for (const TypeId& type : deviceTypes)
        {
            devices.Add(source->FindDeviceEnergyModels(type));
        }
        if (source->GetInstanceTypeId().LookupTraceSourceByName("RemainingEnergy"))
        {
            auto note = [this, low = GetLowLevel(*source)](double, double left) {
                firstDeath = !firstDeath && left <= low ? Now().GetSeconds() : firstDeath;
            };
            connections.Add(source, "RemainingEnergy", ToCallback(note));
        }
    }

    double GetConsumption() const
    {
        double joules = 0;
        for (uint32_t i = 0; i < devices.GetN(); i++)
        {
            joules += devices.Get(i)->GetTotalEnergyConsumption();
        }
        return joules;
    }

    NodeContainer nodes;
    std::vector<Ptr<EnergySource>> watched;
    std::vector<TypeId> deviceTypes;
    DeviceEnergyModelContainer devices;
    Connections connections;
    Time start;
    Time stop{Time::Max()};
    double atStart{0};
    std::optional<double> atStop;
    std::optional<double> firstDeath;
};

// The window's ends are events only where there is something to read, for they prolong a run.
Batteries::Batteries(const NodeContainer& nodes)
    : m_state(std::make_shared<State>())
{
    m_state->nodes = nodes;
    auto later = [weak = std::weak_ptr(m_state)](Time when, std::function<void(State&)> act) {
        ScheduleCall(std::max(when - Now(), Time()), [=] {
            if (auto state = weak.lock())
            {
                act(*state);
            }
        });
    };
    later(Now(), [later](State& state) {
        state.Begin();
        if (state.devices.GetN() > 0)
        {
            later(state.start, [](State& then) { then.atStart = then.GetConsumption(); });
        }
        if (state.devices.GetN() > 0 && state.stop != Time::Max())
        {
            later(state.stop, [](State& then) { then.atStop = then.GetConsumption(); });
        }
    });
}

void
Batteries::SetWindow(Time start, Time stop)
{
    m_state->start = start;
    m_state->stop = stop;
}

void
Batteries::AddTo(Results& results) const
{
    if (m_state->devices.GetN() > 0 && Now() >= m_state->start)
    {
        results.batteryEnergy =
            (m_state->atStop ? *m_state->atStop : m_state->GetConsumption()) - m_state->atStart;
    }
    results.firstDeath = m_state->firstDeath;
    auto hasStopped = [](const Ptr<EnergySource>& source) { return HasStoppedEarly(*source); };
    if (std::any_of(m_state->watched.begin(), m_state->watched.end(), hasStopped))
    {
        results.batteryEnergy = results.firstDeath = std::nullopt;
        results.warnings.emplace_back(
            "batteryEnergy and firstDeath are null, because a WifiRadioEnergyModel of ns-3 has "
            "stopped drawing energy before its source was spent, while its radio goes on.");
    }
}

} // namespace ns3::hopcast
