// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-batteries.h"

#include "ns3/device-energy-model.h"
#include "ns3/hopcast-compat.h"
#include "ns3/hopcast-source-battery.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-phy.h"
#include "ns3/wifi-radio-energy-model.h"

#include <algorithm>

namespace ns3::hopcast
{

using namespace stock;

namespace
{

/** By the ID of each node that has a battery or a source: when it died, in seconds. */
using Deaths = std::map<uint32_t, std::optional<double>>;

void
AddLifetimes(Results& results, const Deaths& deaths)
{
    std::vector<double> times;
    for (const auto& [node, death] : deaths)
    {
        if (death)
        {
            times.push_back(*death);
        }
    }
    std::sort(times.begin(), times.end());
    size_t half = (deaths.size() + 1) / 2;
    results.aliveShare =
        Mean{static_cast<double>(deaths.size() - times.size()), deaths.size()}.Get();
    if (times.empty())
    {
        results.warnings.emplace_back("firstDeath and halfDeath are null, because the run ended "
                                      "before any battery was spent.");
        return;
    }
    results.firstDeath = times.front();
    if (times.size() < half)
    {
        results.warnings.emplace_back(
            "halfDeath is null, because the run ended before half of the batteries were spent.");
        return;
    }
    results.halfDeath = times[half - 1];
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
            if (auto battery = (*node)->GetObject<Battery>())
            {
                Watch((*node)->GetId(), battery);
                continue;
            }
            auto sources = (*node)->GetObject<EnergySourceContainer>();
            for (uint32_t i = 0; sources && i < sources->GetN(); i++)
            {
                Watch((*node)->GetId(), sources->Get(i));
            }
        }
    }

    void Watch(uint32_t node, Ptr<Battery> battery)
    {
        batteries[node] = battery;
        std::optional<Time> before = battery->GetDeath();
        deaths[node] = before ? std::optional(before->GetSeconds()) : std::nullopt;
        connections.Add(battery, "Spent", ToCallback([this, node] {
                            deaths[node] = Now().GetSeconds();
                        }));
    }

    void Watch(uint32_t node, Ptr<EnergySource> source)
    {
        std::optional<double>& death = deaths[node];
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
        if (!source->GetInstanceTypeId().LookupTraceSourceByName("RemainingEnergy"))
        {
            hasSilentSource = true;
            return;
        }
        auto note = [&death, low = GetLowLevel(*source)](double, double left) {
            death = !death && left <= low ? Now().GetSeconds() : death;
        };
        connections.Add(source, "RemainingEnergy", ToCallback(note));
    }

    bool HasLoads() const
    {
        return !batteries.empty() || devices.GetN() > 0;
    }

    double GetConsumption() const
    {
        double joules = 0;
        for (const auto& [node, battery] : batteries)
        {
            joules += battery->GetCapacity() - battery->GetEnergyLeft();
        }
        for (uint32_t i = 0; i < devices.GetN(); i++)
        {
            joules += devices.Get(i)->GetTotalEnergyConsumption();
        }
        return joules;
    }

    NodeContainer nodes;
    std::map<uint32_t, Ptr<Battery>> batteries;
    std::vector<Ptr<EnergySource>> watched;
    std::vector<TypeId> deviceTypes;
    DeviceEnergyModelContainer devices;
    Connections connections;
    Time start;
    Time stop{Time::Max()};
    double atStart{0};
    std::optional<double> atStop;
    Deaths deaths;
    bool hasSilentSource{false};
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
        if (state.HasLoads())
        {
            later(state.start, [](State& then) { then.atStart = then.GetConsumption(); });
        }
        if (state.HasLoads() && state.stop != Time::Max())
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
    if (m_state->deaths.empty())
    {
        return;
    }
    auto hasStopped = [](const Ptr<EnergySource>& source) { return HasStoppedEarly(*source); };
    if (std::any_of(m_state->watched.begin(), m_state->watched.end(), hasStopped))
    {
        results.warnings.emplace_back(
            "The metrics of batteries are null, because a WifiRadioEnergyModel of ns-3 has stopped "
            "drawing energy before its source was spent. Use hopcast::BatteryHelper in its place.");
        return;
    }
    if (m_state->HasLoads() && Now() >= m_state->start)
    {
        results.batteryEnergy =
            (m_state->atStop ? *m_state->atStop : m_state->GetConsumption()) - m_state->atStart;
    }
    for (const auto& [node, battery] : m_state->batteries)
    {
        results.batteries.push_back(
            {node, battery->GetCapacity(), battery->GetEnergyLeft(), m_state->deaths.at(node)});
    }
    if (m_state->hasSilentSource)
    {
        results.warnings.emplace_back(
            "firstDeath, halfDeath and aliveShare are null, because an energy source does not tell "
            "when it is spent. Have hopcast::BatteryHelper draw on it.");
        return;
    }
    AddLifetimes(results, m_state->deaths);
    if (results.firstDeath && *results.firstDeath < m_state->start.GetSeconds())
    {
        results.warnings.emplace_back(
            "A battery was spent in the warm-up, before anything was measured.");
    }
}

} // namespace ns3::hopcast
