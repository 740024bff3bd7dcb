// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_REPAIR_TIMER_H
#define HOPCAST_REPAIR_TIMER_H

#include "ns3/hopcast-results.h"
#include "ns3/ipv4-address.h"
#include "ns3/nstime.h"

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

    /** Aborts at a second jump. */
    void NoteJump(uint32_t node);
    /** A packet was sent, and the receiver could be reached. */
    void NoteSent(const Feed& feed);
    void NoteDelivered(const Feed& feed, Time sent);
    void NoteLeft(uint32_t node, Ipv4Address group);
    /** A control message or a query went on the air. */
    void NoteMessage();

    void AddTo(Results& results) const;

  private:
    std::optional<uint32_t> m_jumper;
    Time m_jumpTime;
    std::map<Feed, std::optional<Time>> m_resumed;
    std::vector<Time> m_messages;
};

} // namespace ns3::hopcast

#endif
