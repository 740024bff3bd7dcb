// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_ORACLE_H
#define HOPCAST_ORACLE_H

#include "ns3/node-container.h"

#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace ns3::hopcast
{

class LinkRule;
class Proximity;

/**
 * Who could reach whom at this moment. Two nodes are linked if they have radios on one channel that
 * are on, with their interfaces up, and a frame and its acknowledgment both arrive in at least one
 * try in ten. Nodes are known by their places in the container.
 */
class TopologyOracle
{
  public:
    /**
     * The nodes need their mobility models, and their addresses if they are to have any. It asks
     * their radios and the channels' loss models. With a range in metres, it links all nodes within
     * that range instead.
     */
    explicit TopologyOracle(const NodeContainer& nodes, std::optional<double> range = std::nullopt);
    /// @cond
    TopologyOracle(const NodeContainer& nodes, std::unique_ptr<LinkRule> rule);
    ~TopologyOracle();
    const LinkRule& GetRule() const;
    /// @endcond

    /** Why it cannot know who hears whom, and so links nobody; empty if it can. */
    std::string GetDoubt() const;

    /** From now on no path leads to this node or over it. Its links stay. */
    void Exclude(uint32_t node);

    bool IsLinked(uint32_t a, uint32_t b) const;
    std::vector<uint32_t> GetNeighbours(uint32_t node) const;

    /** No link is longer. */
    double GetRange() const;
    double GetDistance(uint32_t a, uint32_t b) const;

    /** The fewest hops from the source to each node; empty for one that cannot be reached. */
    std::vector<std::optional<uint32_t>> GetHops(uint32_t source) const;

    /** The same for these nodes. It searches no further than the farthest of them. */
    std::vector<std::optional<uint32_t>> GetHops(uint32_t source,
                                                 const std::vector<uint32_t>& receivers) const;

    /** The same for one node, at a cost that depends on the way there and not on the network. */
    std::optional<uint32_t> GetHops(uint32_t source, uint32_t destination) const;

    /**
     * The expected transmissions on the best path to each of these nodes; empty for one that cannot
     * be reached. A link needs 1/p, if a frame and its acknowledgment both arrive with the chance
     * p.
     */
    std::vector<std::optional<double>> GetFewestTransmissions(
        uint32_t source,
        const std::vector<uint32_t>& receivers) const;

    /** The ends of a longest shortest path, of up to so many hops. Both are 0 without any link. */
    std::pair<uint32_t, uint32_t> GetFarthestPair(uint32_t maxHops = UINT32_MAX) const;

  private:
    /** The hops to the nodes that one search has reached. The next begins at no cost. */
    class Marks
    {
      public:
        static constexpr uint32_t UNREACHED = UINT32_MAX;

        void Begin(size_t nodeCount);
        uint32_t Get(uint32_t node) const;
        void Set(uint32_t node, uint32_t hops);

        std::vector<uint32_t> reached; //!< in the order of their first marks

      private:
        std::vector<uint32_t> m_hops;
    };

    /** Follows the radios' settings, which may have changed. */
    void Refresh() const;

    /** Calls `visit(other, squaredDistance)` for those that the node may be linked to. */
    template <typename Test, typename Visitor>
    void VisitCandidates(uint32_t node, Test isWanted, Visitor visit) const;
    /** The same, without the excluded. */
    template <typename Test, typename Visitor>
    void VisitRelays(uint32_t node, Test isWanted, Visitor visit) const;
    /** Calls `reach` with each node that is linked to this one and passes `isWanted`. */
    template <typename Test, typename Action>
    void VisitLinks(uint32_t node, Test isWanted, Action reach) const;
    /** Whether the node is among a few that are cut off from the source. It is quick to tell. */
    bool IsOnAnotherIsland(uint32_t node, uint32_t source) const;

    NodeContainer m_nodes;
    std::unique_ptr<LinkRule> m_rule;
    std::vector<bool> m_isExcluded; //!< empty while none is
    mutable double m_range{0};
    mutable std::unique_ptr<Proximity> m_proximity;
    mutable Marks m_marks;
    mutable std::vector<double> m_costs; //!< of the nodes that have a mark
};

} // namespace ns3::hopcast

#endif
