// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-oracle.h"

#include "hopcast-radio-switch.h"

#include "ns3/hopcast-link.h"

#include <algorithm>
#include <boost/graph/breadth_first_search.hpp>
#include <boost/graph/compressed_sparse_row_graph.hpp>
#include <cmath>
#include <queue>

namespace ns3::hopcast
{

bool
TopologyOracle::Station::IsUp() const
{
    return !interface || (interface->IsUp() && isOn());
}

TopologyOracle::TopologyOracle(const NodeContainer& nodes, double range)
    : m_range(range),
      m_proximity(range)
{
    for (auto node = nodes.Begin(); node != nodes.End(); ++node)
    {
        auto mobility = (*node)->GetObject<MobilityModel>();
        NS_ABORT_MSG_UNLESS(mobility, "Node " << (*node)->GetId() << " has no mobility model.");
        auto ipv4 = (*node)->GetObject<Ipv4L3Protocol>();
        Ptr<Ipv4Interface> interface;
        if (std::optional<uint32_t> index = ipv4 ? FindAdHocInterface(ipv4) : std::nullopt)
        {
            interface = ipv4->GetInterface(*index);
        }
        m_stations.push_back(
            {interface, MakePowerTest(interface ? interface->GetDevice() : nullptr)});
        m_proximity.Add(mobility);
    }
}

bool
TopologyOracle::IsLinked(uint32_t a, uint32_t b) const
{
    return m_stations[a].IsUp() && m_stations[b].IsUp() && m_proximity.GetDistance(a, b) <= m_range;
}

std::vector<std::pair<uint32_t, uint32_t>>
TopologyOracle::GetLinks() const
{
    std::vector<char> isUp;
    for (const Station& station : m_stations)
    {
        isUp.push_back(station.IsUp());
    }
    std::vector<std::pair<uint32_t, uint32_t>> links;
    for (uint32_t i = 0; i < m_stations.size(); i++)
    {
        for (const Proximity::Neighbour& neighbour : m_proximity.GetNear(i))
        {
            if (isUp[i] && isUp[neighbour.station])
            {
                links.emplace_back(i, neighbour.station);
            }
        }
    }
    return links;
}

// A*. No hop is longer than the range, which bounds the hops that are left from below.
std::optional<uint32_t>
TopologyOracle::GetHops(uint32_t source, uint32_t destination) const
{
    constexpr double ROUNDING = 1e-9;
    using Step = std::tuple<double, double, uint32_t, uint32_t>; // bound, ranges left, node, hops
    std::priority_queue<Step, std::vector<Step>, std::greater<>> open;
    std::vector<uint32_t> fewest(m_stations.size(), UINT32_MAX);
    auto reach = [&](uint32_t node, uint32_t hops) {
        if (hops < fewest[node] && m_stations[node].IsUp())
        {
            double left = m_proximity.GetDistance(node, destination) / m_range;
            fewest[node] = hops;
            open.emplace(hops + std::ceil(left - ROUNDING), left, node, hops);
        }
    };
    for (reach(source, 0); !open.empty() && source != destination;)
    {
        auto [bound, left, node, hops] = open.top();
        open.pop();
        if (node == destination)
        {
            return hops;
        }
        if (hops == fewest[node])
        {
            for (const Proximity::Neighbour& neighbour : m_proximity.GetNear(node))
            {
                reach(neighbour.station, hops + 1);
            }
        }
    }
    return source == destination ? std::optional(0U) : std::nullopt;
}

std::vector<std::optional<uint32_t>>
TopologyOracle::GetHops(uint32_t source) const
{
    auto links = GetLinks();
    boost::compressed_sparse_row_graph<> graph(boost::edges_are_sorted,
                                               links.begin(),
                                               links.end(),
                                               m_stations.size());
    std::vector<uint32_t> distances(m_stations.size());
    auto recorder = boost::record_distances(distances.data(), boost::on_tree_edge());
    boost::breadth_first_search(graph, source, boost::visitor(boost::make_bfs_visitor(recorder)));

    std::vector<std::optional<uint32_t>> hops(m_stations.size());
    for (uint32_t i = 0; i < hops.size(); i++)
    {
        if (i == source || distances[i] > 0)
        {
            hops[i] = distances[i];
        }
    }
    return hops;
}

std::pair<uint32_t, uint32_t>
TopologyOracle::GetFarthestPair() const
{
    std::pair<uint32_t, uint32_t> pair{0, 0};
    uint32_t most = 0;
    for (uint32_t source = 0; source < m_stations.size(); source++)
    {
        auto hops = GetHops(source);
        auto farthest = std::max_element(hops.begin(), hops.end());
        if (farthest->value_or(0) > most)
        {
            most = farthest->value_or(0);
            pair = {source, farthest - hops.begin()};
        }
    }
    return pair;
}

} // namespace ns3::hopcast
