// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-oracle.h"

#include "ns3/channel.h"
#include "ns3/hopcast-radio-switch.h"
#include "ns3/hopcast-routing-protocol.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <queue>

namespace ns3::hopcast
{

namespace
{

/** A search that has reached so many nodes asks whether what it seeks can be reached at all. */
constexpr size_t LONG_SEARCH = 256;
constexpr size_t LARGEST_ISLAND = 32;

} // namespace

void
TopologyOracle::Marks::Begin(size_t nodeCount)
{
    m_hops.resize(nodeCount, UNREACHED);
    for (uint32_t node : reached)
    {
        m_hops[node] = UNREACHED;
    }
    reached.clear();
}

uint32_t
TopologyOracle::Marks::Get(uint32_t node) const
{
    return m_hops[node];
}

void
TopologyOracle::Marks::Set(uint32_t node, uint32_t hops)
{
    if (m_hops[node] == UNREACHED)
    {
        reached.push_back(node);
    }
    m_hops[node] = hops;
}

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

template <typename Test, typename Action>
void
TopologyOracle::VisitLinks(uint32_t node, Test isWanted, Action reach) const
{
    Channels channels = m_stations[node].GetChannels();
    m_proximity.VisitNear(node, isWanted, [&](uint32_t other, double) {
        if ((m_stations[other].GetChannels() & channels) != 0 && HearEachOther(node, other))
        {
            reach(other);
        }
    });
}

bool
TopologyOracle::IsOnAnotherIsland(uint32_t node, uint32_t source) const
{
    std::vector<uint32_t> island{node};
    auto isNew = [&](uint32_t other) {
        return std::count(island.begin(), island.end(), other) == 0;
    };
    for (size_t next = 0; next < island.size() && island.size() <= LARGEST_ISLAND; next++)
    {
        VisitLinks(island[next], isNew, [&](uint32_t other) { island.push_back(other); });
    }
    return island.size() <= LARGEST_ISLAND && isNew(source);
}

// A*. No hop is longer than the range, which bounds the hops that are left from below.
std::optional<uint32_t>
TopologyOracle::GetHops(uint32_t source, uint32_t destination) const
{
    constexpr double ROUNDING = 1e-9;
    using Step = std::tuple<double, double, uint32_t, uint32_t>; // bound, ranges left, node, hops
    std::priority_queue<Step, std::vector<Step>, std::greater<>> open;
    auto reach = [&](uint32_t node, uint32_t hops) {
        double left = m_proximity.GetDistance(node, destination) / m_range;
        m_marks.Set(node, hops);
        open.emplace(hops + std::ceil(left - ROUNDING), left, node, hops);
    };
    m_marks.Begin(m_stations.size());
    reach(source, 0);
    for (size_t steps = 0; !open.empty(); steps++)
    {
        uint32_t node = std::get<2>(open.top());
        uint32_t hops = std::get<3>(open.top());
        open.pop();
        if (node == destination)
        {
            return hops;
        }
        if (steps == LONG_SEARCH && IsOnAnotherIsland(destination, source))
        {
            break;
        }
        if (hops == m_marks.Get(node))
        {
            VisitLinks(
                node,
                [&](uint32_t other) { return hops + 1 < m_marks.Get(other); },
                [&](uint32_t other) { reach(other, hops + 1); });
        }
    }
    return std::nullopt;
}

// Breadth first.
std::vector<std::optional<uint32_t>>
TopologyOracle::GetHops(uint32_t source, const std::vector<uint32_t>& receivers) const
{
    std::vector<uint32_t> sought = receivers;
    auto isNew = [this](uint32_t node) { return m_marks.Get(node) == Marks::UNREACHED; };
    m_marks.Begin(m_stations.size());
    m_marks.Set(source, 0);
    for (size_t next = 0; next < m_marks.reached.size(); next++)
    {
        while (!sought.empty() &&
               (!isNew(sought.back()) || (next % LONG_SEARCH == LONG_SEARCH - 1 &&
                                          IsOnAnotherIsland(sought.back(), source))))
        {
            sought.pop_back();
        }
        if (sought.empty())
        {
            break;
        }
        uint32_t node = m_marks.reached[next];
        VisitLinks(node, isNew, [&](uint32_t other) { m_marks.Set(other, m_marks.Get(node) + 1); });
    }
    std::vector<std::optional<uint32_t>> hops;
    hops.reserve(receivers.size());
    for (uint32_t node : receivers)
    {
        hops.push_back(isNew(node) ? std::nullopt : std::optional(m_marks.Get(node)));
    }
    return hops;
}

std::vector<std::optional<uint32_t>>
TopologyOracle::GetHops(uint32_t source) const
{
    std::vector<uint32_t> all(m_stations.size());
    std::iota(all.begin(), all.end(), 0);
    return GetHops(source, all);
}

std::pair<uint32_t, uint32_t>
TopologyOracle::GetFarthestPair(uint32_t maxHops) const
{
    std::pair<uint32_t, uint32_t> pair{0, 0};
    uint32_t most = 0;
    for (uint32_t source = 0; source < m_stations.size(); source++)
    {
        auto hops = GetHops(source);
        std::replace_if(
            hops.begin(),
            hops.end(),
            [maxHops](auto count) { return count > maxHops; },
            std::nullopt);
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
