// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_CROWD_H
#define HOPCAST_CROWD_H

#include "hopcast-pool.h"

#include "ns3/hopcast-movement-file.h"

namespace ns3::hopcast
{

/** Goes through a movement file's time, and knows who is present at the moment it has come to. */
class Crowd
{
  public:
    struct Change
    {
        uint32_t node;
        Period stay;
        bool isArrival;

        Time GetTime() const;
    };

    /** Nobody is present until the first Advance, to which those at `period.start` are arrivals. */
    Crowd(const MovementFile& file, Period period);

    /** Time::Max() if there is none within the period. */
    Time GetNextChange() const;
    /** @return the changes up to and at this time */
    std::vector<Change> Advance(Time time);

    const Pool& GetPresent() const;
    /** That of a node that is present. */
    Period GetStay(uint32_t node) const;

  private:
    std::vector<Change> m_changes;
    size_t m_next{0};
    Time m_start;
    Pool m_present;
    std::vector<Period> m_stays;
};

/** Whether some two nodes are present together at some moment of the period. */
bool HasEncounter(const MovementFile& file, Period period);

} // namespace ns3::hopcast

#endif
