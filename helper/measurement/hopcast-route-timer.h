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
 * A route serves for one of the flow's intervals with its first packet and with each that follows a
 * loss, and otherwise from one arrival to the next. It ends when a packet takes another path, or is
 * sent while one of its links is out of range.
 */
class RouteTimer
{
  public:
    /** @return the packet's number in the flow, from 1 */
    uint64_t NoteSent(const TopologyOracle& oracle);
    void NoteDelivered(uint64_t number, const std::vector<uint32_t>& path);

    /** In seconds. Empty without a route, or without two packets to give an interval. */
    std::optional<double> GetMeanLifetime() const;

  private:
    uint64_t m_sentCount{0};
    Time m_firstSent;
    Time m_lastSent;

    std::vector<uint32_t> m_path;
    std::optional<uint64_t> m_brokenSince; //!< the number of a packet
    uint64_t m_newestDelivered{0};
    uint64_t m_spellCount{0}; //!< runs of packets on one route with no loss between them
    Time m_lastArrival;
    uint64_t m_routeCount{0};
    Time m_timeOnRoutes;
};

} // namespace ns3::hopcast

#endif
