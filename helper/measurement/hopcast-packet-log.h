// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_PACKET_LOG_H
#define HOPCAST_PACKET_LOG_H

#include "ns3/hopcast-json.h"
#include "ns3/nstime.h"

#include <optional>
#include <set>
#include <utility>
#include <vector>

namespace ns3::hopcast
{

/** What the radios did with one packet. Only a trace needs this, and no metric. */
class PacketLog
{
  public:
    /** Each link is a node and its upstream neighbour. */
    using Tree = std::set<std::pair<uint32_t, uint32_t>>;

    /** A flood reaches a node many times, so of a group's packet only the first time is kept. */
    explicit PacketLog(bool isOfGroup);

    /** The node's radio took the copy that this step of the packet had sent. */
    void NoteReception(uint32_t node, uint32_t step);
    /** The node put a group's packet on the air. A broadcast has no next hop. */
    void NoteTransmission(uint32_t node,
                          std::optional<uint32_t> nextHop,
                          std::vector<uint32_t> neighbours);
    /** The tree as the source sends a group's packet. */
    void NoteTree(Tree tree);

    /** The manual lists the keys. All but the receptions serve only to explain a loss. */
    Json ToJson(bool isLost) const;

  private:
    struct Reception
    {
        uint32_t node;
        uint32_t step;
        Time time;
    };

    struct Transmission
    {
        uint32_t node;
        std::optional<uint32_t> nextHop;
        Time time;
        std::vector<uint32_t> waiting; //!< its neighbours that had not yet received the packet
    };

    std::vector<uint32_t> WithoutReached(std::vector<uint32_t> nodes) const;

    bool m_isOfGroup;
    std::vector<Reception> m_receptions;
    std::vector<bool> m_isReached; //!< by node, for a group's packet
    std::vector<Transmission> m_transmissions;
    Tree m_tree;
};

/** As pairs of nodes. */
Json ListEdges(const PacketLog::Tree& tree);

} // namespace ns3::hopcast

#endif
