// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-battery.h"

#include "ns3/simulator.h"

#include <algorithm>

namespace ns3::hopcast
{

NS_OBJECT_ENSURE_REGISTERED(Battery);

TypeId
Battery::GetTypeId()
{
    static TypeId type = TypeId("ns3::hopcast::Battery")
                             .SetParent<Object>()
                             .SetGroupName("Hopcast")
                             .AddTraceSource("Spent",
                                             "The battery is spent, and the node is off for good",
                                             MakeTraceSourceAccessor(&Battery::m_spentTrace),
                                             "ns3::hopcast::Battery::SpentCallback");
    return type;
}

// A harvester can fill a battery beyond what it had at first.
double
Battery::GetShareLeftOf(const Object& ofNode)
{
    auto battery = ofNode.GetObject<Battery>();
    return battery ? std::min(battery->GetEnergyLeft() / battery->GetCapacity(), 1.0) : 1;
}

bool
Battery::IsSpent(const Object& ofNode)
{
    auto battery = ofNode.GetObject<Battery>();
    return battery && battery->m_death;
}

double
Battery::GetEnergyLeft() const
{
    return m_death ? 0 : std::max(Gauge(), 0.0);
}

std::optional<Time>
Battery::GetDeath() const
{
    return m_death;
}

void
Battery::Die()
{
    if (!m_death)
    {
        m_death = Now();
        ShutDown();
        m_spentTrace();
    }
}

} // namespace ns3::hopcast
