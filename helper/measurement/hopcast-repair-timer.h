// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_REPAIR_TIMER_H
#define HOPCAST_REPAIR_TIMER_H

#include "ns3/hopcast-results.h"
#include "ns3/ipv4-address.h"
#include "ns3/nstime.h"

#include <set>
#include <tuple>

namespace ns3::hopcast
{

/** How long group traffic takes to reach its receivers after a node has jumped, and at what cost.
 */
class RepairTimer
{
  public:
    /** A source, its group, and one of its receivers. */
    using Feed = std::tuple<uint32_t, Ipv4Address, uint32_t>;

    /** The measured window began at `start`. Aborts at a second jump. */
    void NoteJump(uint32_t node, Time start);
    void NoteSent(const Feed& feed, bool isReachable);
    void NoteDelivered(const Feed& feed, Time sent);
    void NoteJoined(uint32_t node, Ipv4Address group);
    void NoteLeft(uint32_t node, Ipv4Address group);
    /** A control message or a query went on the air. */
    void NoteMessage();

    void AddTo(Results& results) const;

  private:
    struct Repair
    {
        bool isAwaited;
        Time firstSent;
        std::optional<Time> done{};
        bool hasLost{false};
    };

    std::optional<uint32_t> m_jumper;
    Time m_jumpTime;
    Time m_timeBefore;
    uint64_t m_messagesBefore{0};
    std::map<Feed, Repair> m_repairs;
    std::set<std::pair<uint32_t, Ipv4Address>> m_latecomers;
    std::vector<Time> m_messages;
};

} // namespace ns3::hopcast

#endif
