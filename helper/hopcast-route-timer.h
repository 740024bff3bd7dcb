// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_ROUTE_TIMER_H
#define HOPCAST_ROUTE_TIMER_H

#include "ns3/hopcast-oracle.h"
#include "ns3/hopcast-results.h"
#include "ns3/nstime.h"

namespace ns3::hopcast
{

/**
 * Times the routes of one flow from outside, by the paths that its delivered packets took.
 *
 * A route lives from the arrival of its first packet to that of its last, plus one of the flow's
 * intervals, since it was found before the one and broke after the other. It ends when a packet
 * takes another path, or is sent while one of its links is out of range.
 */
class RouteTimer
{
  public:
    void NoteSent(const TopologyOracle& oracle);
    void NoteDelivered(Time sent, const std::vector<uint32_t>& path);

    /** In seconds. Empty without a route, or without two packets to give an interval. */
    std::optional<double> GetMeanLifetime() const;

  private:
    uint64_t m_sentCount{0};
    Time m_firstSent;
    Time m_lastSent;

    std::vector<uint32_t> m_path;
    std::optional<Time> m_brokenSince;
    Time m_newestSent; //!< of the delivered packets
    Time m_lastArrival;
    uint64_t m_routeCount{0};
    Time m_timeOnRoutes;
};

} // namespace ns3::hopcast

#endif
