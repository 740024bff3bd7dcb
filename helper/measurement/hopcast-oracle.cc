// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-oracle.h"

#include "ns3/channel.h"
#include "ns3/hopcast-radio-switch.h"
#include "ns3/hopcast-routing-protocol.h"

#include <algorithm>
#include <boost/graph/breadth_first_search.hpp>
#include <boost/graph/compressed_sparse_row_graph.hpp>
#include <cmath>
#include <queue>

namespace ns3::hopcast
{

TopologyOracle::Channels
TopologyOracle::Station::GetChannels() const
{
    Channels channels = radios.empty() ? ~Channels{0} : 0;
    for (const Radio& radio : radios)
    {
        channels |= radio.interface->IsUp() && radio.isOn() ? radio.channel : 0;
    }
    return channels;
}

TopologyOracle::TopologyOracle(const NodeContainer& nodes, double range)
    : m_range(range),
      m_proximity(range)
{
    for (auto node = nodes.Begin(); node != nodes.End(); ++node)
    {
        auto mobility = (*node)->GetObject<MobilityModel>();
        Station& station = m_stations.emplace_back();
        NS_ABORT_MSG_UNLESS(mobility, "Node " << (*node)->GetId() << " has no mobility model.");
        auto ipv4 = (*node)->GetObject<Ipv4L3Protocol>();
        for (uint32_t index : ipv4 ? FindRoutedInterfaces(ipv4) : std::vector<uint32_t>())
        {
            station.radios.push_back(
                {ipv4->GetInterface(index), MakePowerTest(ipv4->GetNetDevice(index)), 0});
        }
        m_proximity.Add(mobility);
    }
    NumberChannels();
}

// WiFi's frequencies count as channels. Past the 64th, channels are taken for earlier ones.
void
TopologyOracle::NumberChannels()
{
    std::map<std::pair<const Channel*, double>, size_t> numbers;
    for (Station& station : m_stations)
    {
        for (Radio& radio : station.radios)
        {
            Ptr<NetDevice> device = radio.interface->GetDevice();
            std::pair key(PeekPointer(device->GetChannel()), GetFrequency(device));
            size_t number = numbers.emplace(key, numbers.size()).first->second;
            radio.channel = Channels{1} << number % std::numeric_limits<Channels>::digits;
        }
    }
}

bool
TopologyOracle::IsLinked(uint32_t a, uint32_t b) const
{
    return (m_stations[a].GetChannels() & m_stations[b].GetChannels()) != 0 &&
           m_proximity.GetDistance(a, b) <= m_range;
}

double
TopologyOracle::GetRange() const
{
    return m_range;
}

double
TopologyOracle::GetLeastDistance(uint32_t a, uint32_t b, Time past) const
{
    return m_proximity.GetDistance(a, b) -
           (m_proximity.GetSpeed(a) + m_proximity.GetSpeed(b)) * past.GetSeconds();
}

std::vector<std::pair<uint32_t, uint32_t>>
TopologyOracle::GetLinks() const
{
    std::vector<Channels> channels;
    for (const Station& station : m_stations)
    {
        channels.push_back(station.GetChannels());
    }
    std::vector<std::pair<uint32_t, uint32_t>> links;
    for (uint32_t i = 0; i < m_stations.size(); i++)
    {
        for (const Proximity::Neighbour& neighbour : m_proximity.GetNear(i))
        {
            if ((channels[i] & channels[neighbour.station]) != 0)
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
    auto reach = [&](uint32_t node, uint32_t hops, Channels from) {
        if (hops < fewest[node] && (m_stations[node].GetChannels() & from) != 0)
        {
            double left = m_proximity.GetDistance(node, destination) / m_range;
            fewest[node] = hops;
            open.emplace(hops + std::ceil(left - ROUNDING), left, node, hops);
        }
    };
    for (reach(source, 0, ~Channels{0}); !open.empty() && source != destination;)
    {
        auto [bound, left, node, hops] = open.top();
        open.pop();
        if (node == destination)
        {
            return hops;
        }
        if (hops == fewest[node])
        {
            Channels channels = m_stations[node].GetChannels();
            for (const Proximity::Neighbour& neighbour : m_proximity.GetNear(node))
            {
                reach(neighbour.station, hops + 1, channels);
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
