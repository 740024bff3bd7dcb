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

bool
TopologyOracle::Radio::IsUp() const
{
    return interface->IsUp() && isOn();
}

TopologyOracle::Channels
TopologyOracle::Station::GetChannels() const
{
    Channels channels = radios.empty() ? ~Channels{0} : 0;
    for (const Radio& radio : radios)
    {
        channels |= radio.IsUp() ? radio.channel : 0;
    }
    return channels;
}

std::vector<TopologyOracle::Station>
TopologyOracle::FindStations(const NodeContainer& nodes)
{
    std::vector<Station> stations;
    for (auto node = nodes.Begin(); node != nodes.End(); ++node)
    {
        Station& station = stations.emplace_back(Station{(*node)->GetObject<MobilityModel>(), {}});
        NS_ABORT_MSG_UNLESS(station.mobility,
                            "Node " << (*node)->GetId() << " has no mobility model.");
        auto ipv4 = (*node)->GetObject<Ipv4L3Protocol>();
        for (uint32_t index : ipv4 ? FindRoutedInterfaces(ipv4) : std::vector<uint32_t>())
        {
            station.radios.push_back(
                {ipv4->GetInterface(index), MakePowerTest(ipv4->GetNetDevice(index)), 0});
        }
    }
    return stations;
}

TopologyOracle::TopologyOracle(const NodeContainer& nodes, std::optional<double> range)
    : m_stations(FindStations(nodes)),
      m_range(range ? *range : FindRange()),
      m_proximity(m_range)
{
    for (const Station& station : m_stations)
    {
        m_proximity.Add(station.mobility);
    }
    NumberChannels();
}

// Radios that are all alike, with a loss that follows the distance alone, simply have a range.
double
TopologyOracle::FindRange()
{
    constexpr double ANY_M = 1e7;
    constexpr double SHORTEST_M = 1e-3;
    const Hearing* first = nullptr;
    for (Station& station : m_stations)
    {
        m_doubt = station.radios.empty() ? "a node has no radio" : m_doubt;
        for (Radio& radio : station.radios)
        {
            const Hearing& hearing = radio.hearing.emplace(radio.interface->GetDevice());
            first = first ? first : &hearing;
            m_isByRange = m_isByRange && hearing.IsLike(*first);
            m_doubt = m_doubt.empty() ? hearing.GetDoubt() : m_doubt;
        }
    }
    std::optional<double> range =
        first && m_isByRange && m_doubt.empty() ? first->GetRangeTo(*first) : std::nullopt;
    m_isByRange = range.has_value();
    return m_doubt.empty() ? std::max(range.value_or(ANY_M), SHORTEST_M) : SHORTEST_M;
}

bool
TopologyOracle::HearEachOther(uint32_t a, uint32_t b) const
{
    if (m_isByRange || !m_doubt.empty())
    {
        return m_isByRange;
    }
    const Station& here = m_stations[a];
    const Station& there = m_stations[b];
    for (const Radio& one : here.radios)
    {
        for (const Radio& other : there.radios)
        {
            if (one.channel == other.channel && one.IsUp() && other.IsUp() &&
                one.hearing->IsHeardBy(*other.hearing, here.mobility, there.mobility) &&
                other.hearing->IsHeardBy(*one.hearing, there.mobility, here.mobility))
            {
                return true;
            }
        }
    }
    return false;
}

const std::string&
TopologyOracle::GetDoubt() const
{
    return m_doubt;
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
           m_proximity.GetDistance(a, b) <= m_range && HearEachOther(a, b);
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
            if ((channels[i] & channels[neighbour.station]) != 0 &&
                HearEachOther(i, neighbour.station))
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
                if (hops + 1 < fewest[neighbour.station] && HearEachOther(node, neighbour.station))
                {
                    reach(neighbour.station, hops + 1, channels);
                }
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
