// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_ORACLE_H
#define HOPCAST_ORACLE_H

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
    /** The nodes need their mobility models, and their addresses if they are to have any. */
    TopologyOracle(const NodeContainer& nodes, double range);

    bool IsLinked(uint32_t a, uint32_t b) const;

    double GetRange() const;

    /** How near two nodes can have been within this past time, at their present speeds. */
    double GetLeastDistance(uint32_t a, uint32_t b, Time past) const;

    /** The fewest hops from the source to each node; empty for one that cannot be reached. */
    std::vector<std::optional<uint32_t>> GetHops(uint32_t source) const;

    /** The same for one node, at a cost that depends on the way there and not on the network. */
    std::optional<uint32_t> GetHops(uint32_t source, uint32_t destination) const;

    /** The ends of a longest shortest path. Both are 0 if there is no link at all. */
    std::pair<uint32_t, uint32_t> GetFarthestPair() const;

  private:
    /** A bit for each channel. */
    using Channels = uint64_t;

    struct Radio
    {
        Ptr<Ipv4Interface> interface;
        std::function<bool()> isOn;
        Channels channel;
    };

    struct Station
    {
        std::vector<Radio> radios;

        /** Those that it is on now. Without an interface, that is all. */
        Channels GetChannels() const;
    };

    void NumberChannels();

    /** Every link, in both directions. */
    std::vector<std::pair<uint32_t, uint32_t>> GetLinks() const;

    std::vector<Station> m_stations;
    double m_range;
    mutable Proximity m_proximity;
};

} // namespace ns3::hopcast

#endif
