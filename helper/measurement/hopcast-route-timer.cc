// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-route-timer.h"

#include "ns3/simulator.h"

namespace ns3::hopcast
{

uint64_t
RouteTimer::NoteSent(const TopologyOracle& oracle)
{
    m_lastSent = Now();
    if (m_sentCount++ == 0)
    {
        m_firstSent = Now();
    }
    for (size_t hop = 1; hop < m_path.size() && !m_brokenSince; hop++)
    {
        if (!oracle.IsLinked(m_path[hop - 1], m_path[hop]))
        {
            m_brokenSince = m_sentCount;
        }
    }
    return m_sentCount;
}

void
RouteTimer::NoteDelivered(uint64_t number, const std::vector<uint32_t>& path)
{
    if (number < m_newestDelivered)
    {
        return; // a straggler does not bring back the route that it took
    }
    bool isNewRoute = path != m_path || (m_brokenSince && number >= *m_brokenSince);
    if (isNewRoute)
    {
        m_path = path;
        m_brokenSince.reset();
        m_routeCount++;
    }
    if (isNewRoute || number > m_newestDelivered + 1)
    {
        m_spellCount++;
    }
    else
    {
        m_timeOnRoutes += Now() - m_lastArrival;
    }
    m_newestDelivered = number;
    m_lastArrival = Now();
}

std::optional<double>
RouteTimer::GetMeanLifetime() const
{
    if (m_routeCount == 0 || m_sentCount < 2)
    {
        return std::nullopt;
    }
    double interval =
        (m_lastSent - m_firstSent).GetSeconds() / static_cast<double>(m_sentCount - 1);
    double total = m_timeOnRoutes.GetSeconds() + static_cast<double>(m_spellCount) * interval;
    return total / static_cast<double>(m_routeCount);
}

} // namespace ns3::hopcast
