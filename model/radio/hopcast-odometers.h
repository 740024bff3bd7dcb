// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_ODOMETERS_H
#define HOPCAST_ODOMETERS_H

#include "hopcast-link-loss.h"

#include "ns3/event-id.h"
#include "ns3/hopcast-connections.h"

#include <cmath>

namespace ns3::hopcast
{

/**
 * How far each node has travelled since the run began, in straight lines between its course
 * changes. A reading does not depend on when earlier ones were taken.
 */
class Odometers
{
  public:
    Odometers();
    ~Odometers();

    double GetMetres(const LinkEnd& end)
    {
        if (end.node >= m_legs.size() || !m_legs[end.node].isFollowed)
        {
            Follow(end.node);
        }
        return m_legs[end.node].GetMetresAt(end.place);
    }

  private:
    struct Leg
    {
        Vector start;
        double metresBefore{0};
        bool isFollowed{false};

        double GetMetresAt(const Vector& place) const
        {
            return metresBefore + std::sqrt(GetSquaredDistance(start, place));
        }
    };

    void FollowAll();
    void Follow(uint32_t node);
    void NoteCourseChange(uint32_t node, Ptr<const MobilityModel> mobility);

    std::vector<Leg> m_legs; //!< by the node's ID
    EventId m_start;
    Connections m_connections;
};

} // namespace ns3::hopcast

#endif
