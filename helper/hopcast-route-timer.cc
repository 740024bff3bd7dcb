// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-route-timer.h"

#include "ns3/simulator.h"

namespace ns3::hopcast
{

void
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
            m_brokenSince = Now();
        }
    }
}

void
RouteTimer::NoteDelivered(Time sent, const std::vector<uint32_t>& path)
{
    if (sent < m_newestSent)
    {
        return; // a straggler does not bring back the route that it took
    }
    if (path == m_path && !(m_brokenSince && sent >= *m_brokenSince))
    {
        m_timeOnRoutes += Now() - m_lastArrival;
    }
    else
    {
        m_path = path;
        m_brokenSince.reset();
        m_routeCount++;
    }
    m_newestSent = sent;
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
    return m_timeOnRoutes.GetSeconds() / static_cast<double>(m_routeCount) + interval;
}

} // namespace ns3::hopcast
