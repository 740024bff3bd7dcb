// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_MISBEHAVIOUR_WATCH_H
#define HOPCAST_MISBEHAVIOUR_WATCH_H

#include "ns3/event-id.h"
#include "ns3/hopcast-connections.h"
#include "ns3/hopcast-results.h"
#include "ns3/ipv4-address.h"
#include "ns3/nstime.h"
#include "ns3/packet.h"

namespace ns3::hopcast
{

class Misbehaviour;
struct MeasuredRun;

/** Knows who misbehaves, and so can judge the watchdogs' accusations. */
class MisbehaviourWatch
{
  public:
    /** It looks at the nodes as the simulation goes on, so they may be corrupted until then. */
    explicit MisbehaviourWatch(MeasuredRun& run);
    MisbehaviourWatch(const MisbehaviourWatch&) = delete;
    MisbehaviourWatch& operator=(const MisbehaviourWatch&) = delete;
    ~MisbehaviourWatch();

    bool HasAny() const
    {
        return !m_culprits.empty();
    }

    /** Null for a node that is honest throughout. */
    const Misbehaviour* Find(uint32_t node) const;
    void NoteAccusation(Ipv4Address accused);
    void AddTo(Results& results) const;

  private:
    struct Culprit
    {
        Ptr<Misbehaviour> model;
        EventId start{};
        std::optional<Time> firstDrop{};
        std::optional<Time> firstAccusation{};
    };

    void FindCulprits();
    void NoteDrop(uint32_t node, const Packet& packet);

    MeasuredRun& m_run;
    EventId m_search;
    std::map<uint32_t, Culprit> m_culprits;
    Connections m_connections;
    uint64_t m_falseAccusations{0};
};

} // namespace ns3::hopcast

#endif
