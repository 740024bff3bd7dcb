// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_TREE_TIMER_H
#define HOPCAST_TREE_TIMER_H

#include "ns3/hopcast-oracle.h"
#include "ns3/hopcast-results.h"
#include "ns3/nstime.h"

#include <set>

namespace ns3::hopcast
{

/** The tree that joins a source to its receivers at one moment. */
struct Tree
{
    /** Each with the lower node first. */
    std::set<std::pair<uint32_t, uint32_t>> edges;
    Mean hops;

    /**
     * Adds the way between the source and a receiver, given each one's walk towards the root.
     * @return false if the two do not meet
     */
    bool AddPath(const std::vector<uint32_t>& fromSource,
                 const std::vector<uint32_t>& fromReceiver);

    bool IsIntact(const TopologyOracle& oracle) const;
};

/** Times one source's trees, and averages them over time (NVSP 6.1). */
class TreeTimer
{
  public:
    /** A packet is sent. Its tree, if it has a whole one, is in use until the next is. */
    void NoteSent(const std::optional<Tree>& tree, const TopologyOracle& oracle);

    /** Each adds one value. If no tree has been in use, only the share does. */
    void AddTo(Mean& lifetime, Mean& edges, Mean& hops, Mean& share) const;

  private:
    std::optional<Tree> m_last; //!< the latest that was whole, for as long as its links hold
    bool m_isInUse{false};
    bool m_isCounted{false};
    std::optional<Time> m_lastSent;
    uint64_t m_treeCount{0};
    double m_seconds{0};
    double m_secondsInUse{0};
    double m_edgeSeconds{0};
    double m_hopSeconds{0};
};

} // namespace ns3::hopcast

#endif
