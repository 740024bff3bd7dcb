// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_CLUSTER_WATCH_H
#define HOPCAST_CLUSTER_WATCH_H

#include "ns3/hopcast-core.h"
#include "ns3/hopcast-results.h"
#include "ns3/hopcast-window.h"
#include "ns3/ipv4-address.h"

#include <set>

namespace ns3::hopcast
{

/** The metrics of the CGSR paper that come from events: clusters, and joins to a core's tree. */
class ClusterWatch
{
  public:
    explicit ClusterWatch(const Window& window);

    void NoteEvent(uint32_t node, hc_event event, Ipv4Address subject);

    /** The results must have their counts of events and messages already. */
    void AddTo(Results& results) const;

  private:
    /** The times between two events with one subject at one node. */
    struct Waits
    {
        std::map<std::pair<uint32_t, Ipv4Address>, Time> since;
        std::vector<double> seconds; //!< of those that began within the window
    };

    void EndWait(Waits& waits, uint32_t node, Ipv4Address subject) const;

    const Window& m_window;
    std::set<uint32_t> m_heads;
    std::optional<Time> m_lastChange;
    double m_headSeconds{0};
    bool m_hasTree{false};
    Waits m_acks;
    Waits m_grafts;
};

} // namespace ns3::hopcast

#endif
