// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_SIM_FATES_H
#define HOPCAST_SIM_FATES_H

#include "ns3/nstime.h"

#include <deque>
#include <map>
#include <optional>
#include <unordered_set>
#include <vector>

namespace ns3::hopcast::sim
{

/** What became of the packets that an agent has chosen for, by the measurement's word. */
class Fates
{
  public:
    /** As it goes to the agent. */
    struct Fate
    {
        enum Kind : uint64_t
        {
            DELIVERED,
            LOST,
            UNFINISHED,
            DUPLICATE
        };

        uint64_t packet;
        double time;
        Kind kind;
    };

    void NoteChoice(uint64_t packet);
    /** A copy of a packet that has arrived ends with each choice for it. */
    void NoteAnswer(uint64_t packet);
    void NoteEnd(uint64_t packet, bool isDelivered);

    /** Those that have become certain since the last call. At the run's end, all. */
    std::vector<Fate> Take(bool isRunOver);

  private:
    std::map<uint64_t, std::optional<Time>> m_open; //!< with the time of a drop, if that came last
    std::deque<std::pair<Time, uint64_t>> m_drops;
    std::unordered_set<uint64_t> m_arrived;
    std::vector<Fate> m_certain;
};

} // namespace ns3::hopcast::sim

#endif
