// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-oracle.h"

#include "ns3/hopcast-link.h"

#include <algorithm>
#include <boost/graph/breadth_first_search.hpp>
#include <boost/graph/compressed_sparse_row_graph.hpp>

namespace ns3::hopcast
{

bool
TopologyOracle::Station::IsUp() const
{
    return !ipv4 || ipv4->IsUp(interface);
}

TopologyOracle::TopologyOracle(const NodeContainer& nodes, double range)
    : m_range(range)
{
    for (auto node = nodes.Begin(); node != nodes.End(); ++node)
    {
        auto mobility = (*node)->GetObject<MobilityModel>();
        NS_ABORT_MSG_UNLESS(mobility, "Node " << (*node)->GetId() << " has no mobility model.");
        auto ipv4 = (*node)->GetObject<Ipv4>();
        std::optional<uint32_t> interface = ipv4 ? FindAdHocInterface(ipv4) : std::nullopt;
        m_stations.push_back({mobility, interface ? ipv4 : nullptr, interface.value_or(0)});
    }
}

bool
TopologyOracle::IsLinked(uint32_t a, uint32_t b) const
{
    return m_stations[a].IsUp() && m_stations[b].IsUp() &&
           m_stations[a].mobility->GetDistanceFrom(m_stations[b].mobility) <= m_range;
}

// Sorted from west to east, a node's neighbours follow it closely.
std::vector<std::pair<uint32_t, uint32_t>>
TopologyOracle::GetLinks() const
{
    std::vector<std::pair<Vector, uint32_t>> places;
    for (uint32_t i = 0; i < m_stations.size(); i++)
    {
        if (m_stations[i].IsUp())
        {
            places.emplace_back(m_stations[i].mobility->GetPosition(), i);
        }
    }
    std::sort(places.begin(), places.end(), [](auto& a, auto& b) { return a.first.x < b.first.x; });
    std::vector<std::pair<uint32_t, uint32_t>> links;
    for (auto a = places.begin(); a != places.end(); ++a)
    {
        for (auto b = a + 1; b != places.end() && b->first.x - a->first.x <= m_range; ++b)
        {
            if (std::abs(b->first.y - a->first.y) <= m_range &&
                CalculateDistance(a->first, b->first) <= m_range)
            {
                links.emplace_back(a->second, b->second);
                links.emplace_back(b->second, a->second);
            }
        }
    }
    return links;
}

std::vector<std::optional<uint32_t>>
TopologyOracle::GetHops(uint32_t source) const
{
    auto links = GetLinks();
    boost::compressed_sparse_row_graph<> graph(boost::edges_are_unsorted_multi_pass,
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
