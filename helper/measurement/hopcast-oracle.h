// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_ORACLE_H
#define HOPCAST_ORACLE_H

#include "ns3/hopcast-hearing.h"
#include "ns3/hopcast-proximity.h"
#include "ns3/ipv4-interface.h"
#include "ns3/node-container.h"

#include <functional>
#include <optional>
#include <vector>

namespace ns3::hopcast
{

/**
 * Who could reach whom at this moment. Two nodes are linked if they are within range and have
 * radios on one channel that are on, with their interfaces up. Nodes are known by their places in
 * the container.
 */
class TopologyOracle
{
  public:
    /**
     * The nodes need their mobility models, and their addresses if they are to have any. Without a
     * range, two nodes are within range if each hears the other, as Hearing has it.
     */
    explicit TopologyOracle(const NodeContainer& nodes, std::optional<double> range = std::nullopt);

    /** Why it cannot know who hears whom, and so links nobody; empty if it can. */
    const std::string& GetDoubt() const;

    bool IsLinked(uint32_t a, uint32_t b) const;

    /** No link is longer. */
    double GetRange() const;

    /** How near two nodes can have been within this past time, at their present speeds. */
    double GetLeastDistance(uint32_t a, uint32_t b, Time past) const;

    /** The fewest hops from the source to each node; empty for one that cannot be reached. */
    std::vector<std::optional<uint32_t>> GetHops(uint32_t source) const;

    /** The same for these nodes. It searches no further than the farthest of them. */
    std::vector<std::optional<uint32_t>> GetHops(uint32_t source,
                                                 const std::vector<uint32_t>& receivers) const;

    /** The same for one node, at a cost that depends on the way there and not on the network. */
    std::optional<uint32_t> GetHops(uint32_t source, uint32_t destination) const;

    /** The ends of a longest shortest path, of up to so many hops. Both are 0 without any link. */
    std::pair<uint32_t, uint32_t> GetFarthestPair(uint32_t maxHops = UINT32_MAX) const;

  private:
    /** A bit for each channel. */
    using Channels = uint64_t;

    struct Radio
    {
        Ptr<Ipv4Interface> interface;
        std::function<bool()> isOn;
        Channels channel;
        std::optional<Hearing> hearing{};

        bool IsUp() const;
    };

    struct Station
    {
        Ptr<MobilityModel> mobility;
        std::vector<Radio> radios;

        /** Those that it is on now. Without an interface, that is all. */
        Channels GetChannels() const;
    };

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

    static std::vector<Station> FindStations(const NodeContainer& nodes);
    void NumberChannels();
    /** Asks the radios. @return a bound on the length of a link */
    double FindRange();
    /** For two that are within that bound. */
    bool HearEachOther(uint32_t a, uint32_t b) const;

    /** Calls `reach` with each node that is linked to this one and passes `isWanted`. */
    template <typename Test, typename Action>
    void VisitLinks(uint32_t node, Test isWanted, Action reach) const;
    /** Whether the node is among a few that are cut off from the source. It is quick to tell. */
    bool IsOnAnotherIsland(uint32_t node, uint32_t source) const;

    std::vector<Station> m_stations;
    std::string m_doubt;
    bool m_isByRange{true}; //!< and nothing else
    double m_range;
    mutable Proximity m_proximity;
    mutable Marks m_marks;
};

} // namespace ns3::hopcast

#endif
