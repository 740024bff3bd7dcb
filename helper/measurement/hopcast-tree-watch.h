// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_TREE_WATCH_H
#define HOPCAST_TREE_WATCH_H

#include "ns3/hopcast-multicast-protocol.h"
#include "ns3/hopcast-node-directory.h"
#include "ns3/hopcast-pace.h"
#include "ns3/hopcast-packet-record.h"
#include "ns3/hopcast-tree-timer.h"

#include <set>

namespace ns3::hopcast
{

/** Reads the protocols' trees off their nodes each time that a source sends. */
class TreeWatch
{
  public:
    TreeWatch(const NodeDirectory& nodes, const TopologyOracle& oracle);

    /** Of a packet to a group. */
    void NoteSent(Ipv4Address source, const PacketRecord& record, bool isOfBursts);

    /** The links that lead upstream from the source and from these members, as the protocol has
     * them. */
    std::set<std::pair<uint32_t, uint32_t>> GetEdges(Ipv4Address source,
                                                     Ipv4Address group,
                                                     const std::set<uint32_t>& members) const;

    void AddTo(Results& results) const;

  private:
    struct Session
    {
        TreeTimer trees;
        Pace pace;
    };

    std::vector<uint32_t> Walk(uint32_t node, hc_trail trail) const;
    bool HasTrees(uint32_t node) const;

    const NodeDirectory& m_nodes;
    const TopologyOracle& m_oracle;
    std::vector<Ptr<MulticastProtocol>> m_protocols; //!< null where a node has none
    std::map<std::pair<Ipv4Address, Ipv4Address>, Session> m_sessions; //!< by source and group
    bool m_hasWeakTree{false};
};

} // namespace ns3::hopcast

#endif
