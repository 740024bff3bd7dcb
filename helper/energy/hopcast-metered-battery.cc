// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-metered-battery.h"

#include "ns3/hopcast-interfaces.h"
#include "ns3/hopcast-protocols.h"
#include "ns3/hopcast-radio-switch.h"
#include "ns3/hopcast-require.h"
#include "ns3/simulator.h"

namespace ns3::hopcast
{

namespace
{

/** The most by which a death is late, beside one frame. */
constexpr double SHORTEST_WAIT_S = 0.001;
constexpr double LONGEST_WAIT_S = 3600;
/** ns-3's sources round each draw to this, and cannot go below 0. */
constexpr double CRUMB_J = 1e-8;

bool
RunsOnlyCoreProtocols(Ptr<Node> node)
{
    std::vector<ProtocolInstance> running = FindProtocols(node);
    auto isCore = [](const ProtocolInstance& instance) { return instance.protocol->core; };
    return !RunsForeignProtocol(node) && std::all_of(running.begin(), running.end(), isCore);
}

} // namespace

void
MeteredBattery::Install(Ptr<Node> node, const PowerDraw& draw)
{
    require::That(!node->GetObject<Battery>(),
                  "node " + std::to_string(node->GetId()) + " has a battery already");
    m_meter = std::make_unique<EnergyMeter>(*node, draw);
    node->AggregateObject(this);
    Simulator::ScheduleWithContext(node->GetId(), Time(), &MeteredBattery::Look, this);
}

void
MeteredBattery::DoDispose()
{
    m_meter.reset();
    Battery::DoDispose();
}

void
MeteredBattery::Await(const Time&)
{
}

Time
MeteredBattery::GetLongestWait() const
{
    return Seconds(LONGEST_WAIT_S);
}

void
MeteredBattery::Look()
{
    double left = GetEnergyLeft();
    if (left <= CRUMB_J)
    {
        Die();
        return;
    }
    auto lastsAt = [left](double watts) { return watts > 0 ? left / watts : LONGEST_WAIT_S; };
    double shortest = std::min(SHORTEST_WAIT_S, lastsAt(m_meter->GetIdleWatts()));
    double seconds = std::max(lastsAt(m_meter->GetPeakWatts()), shortest);
    Time wait = Seconds(std::min(seconds, GetLongestWait().GetSeconds())) + TimeStep(1);
    Await(wait);
    Simulator::Schedule(wait, &MeteredBattery::Look, this);
}

// Others' protocols do not all survive the loss of their interface, so they go on unheard.
void
MeteredBattery::ShutDown()
{
    auto node = GetObject<Node>();
    SwitchRadios(node, false);
    auto ipv4 = node->GetObject<Ipv4>();
    for (uint32_t i = 1; ipv4 && i < ipv4->GetNInterfaces(); i++) // after the loopback
    {
        if (ipv4->IsUp(i) && (!IsAdHocRadio(ipv4->GetNetDevice(i)) || RunsOnlyCoreProtocols(node)))
        {
            ipv4->SetDown(i);
        }
    }
}

IdealBattery::IdealBattery(double capacity)
    : m_capacity(capacity)
{
}

double
IdealBattery::GetCapacity() const
{
    return m_capacity;
}

double
IdealBattery::Gauge() const
{
    return m_capacity - GetMeter().GetJoules();
}

} // namespace ns3::hopcast
