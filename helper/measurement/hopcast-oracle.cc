// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-oracle.h"

#include "hopcast-link-rule.h"

#include "ns3/hopcast-proximity.h"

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

TopologyOracle::TopologyOracle(const NodeContainer& nodes, std::optional<double> range)
    : TopologyOracle(nodes, std::make_unique<LinkRule>(nodes, range, !range))
{
}

TopologyOracle::TopologyOracle(const NodeContainer& nodes, std::unique_ptr<LinkRule> rule)
    : m_nodes(nodes),
      m_rule(std::move(rule))
{
}

TopologyOracle::~TopologyOracle() = default;

void
TopologyOracle::Refresh() const
{
    m_rule->Refresh();
    if (!m_proximity || m_range != m_rule->GetBound())
    {
        m_range = m_rule->GetBound();
        m_proximity = std::make_unique<Proximity>(m_range);
        for (auto node = m_nodes.Begin(); node != m_nodes.End(); ++node)
        {
            m_proximity->Add((*node)->GetObject<MobilityModel>());
        }
    }
}

const LinkRule&
TopologyOracle::GetRule() const
{
    return *m_rule;
}

std::string
TopologyOracle::GetDoubt() const
{
    return m_rule->HasRange() ? "" : m_rule->GetDoubt();
}

void
TopologyOracle::Exclude(uint32_t node)
{
    m_isExcluded.resize(m_nodes.GetN());
    m_isExcluded.at(node) = true;
}

bool
TopologyOracle::IsLinked(uint32_t a, uint32_t b) const
{
    double distance = GetDistance(a, b);
    return distance <= m_range && (m_rule->GetChannels(a) & m_rule->GetChannels(b)) != 0 &&
           m_rule->HearEachOther(a, b);
}

double
TopologyOracle::GetRange() const
{
    Refresh();
    return m_range;
}

double
TopologyOracle::GetDistance(uint32_t a, uint32_t b) const
{
    Refresh();
    return m_proximity->GetDistance(a, b);
}

template <typename Test, typename Visitor>
void
TopologyOracle::VisitCandidates(uint32_t node, Test isWanted, Visitor visit) const
{
    LinkRule::Channels channels = m_rule->GetChannels(node);
    auto visitIfOn = [&](uint32_t other, double squaredDistance) {
        if ((m_rule->GetChannels(other) & channels) != 0)
        {
            visit(other, squaredDistance);
        }
    };
    if (!m_rule->IsByTable())
    {
        m_proximity->VisitNear(node, isWanted, visitIfOn);
        return;
    }
    for (uint32_t other : m_rule->GetPartners(node))
    {
        if (isWanted(other))
        {
            visitIfOn(other, 0);
        }
    }
}

template <typename Test, typename Visitor>
void
TopologyOracle::VisitRelays(uint32_t node, Test isWanted, Visitor visit) const
{
    auto isRelay = [&](uint32_t other) {
        return isWanted(other) && (m_isExcluded.empty() || !m_isExcluded[other]);
    };
    VisitCandidates(node, isRelay, visit);
}

template <typename Test, typename Action>
void
TopologyOracle::VisitLinks(uint32_t node, Test isWanted, Action reach) const
{
    VisitRelays(node, isWanted, [&](uint32_t other, double) {
        if (m_rule->HearEachOther(node, other))
        {
            reach(other);
        }
    });
}

std::vector<uint32_t>
TopologyOracle::GetNeighbours(uint32_t node) const
{
    Refresh();
    std::vector<uint32_t> neighbours;
    VisitCandidates(
        node,
        [](uint32_t) { return true; },
        [&](uint32_t other, double) {
            neighbours.insert(neighbours.end(), m_rule->HearEachOther(node, other), other);
        });
    return neighbours;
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
        double left = m_proximity->GetDistance(node, destination) / m_range;
        m_marks.Set(node, hops);
        open.emplace(hops + std::ceil(left - ROUNDING), left, node, hops);
    };
    Refresh();
    m_marks.Begin(m_nodes.GetN());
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
    Refresh();
    m_marks.Begin(m_nodes.GetN());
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
    std::vector<uint32_t> all(m_nodes.GetN());
    std::iota(all.begin(), all.end(), 0);
    return GetHops(source, all);
}

// Dijkstra's search, which for one receiver is guided as A*. A node's mark is 1 once it is settled.
std::vector<std::optional<double>>
TopologyOracle::GetFewestTransmissions(uint32_t source,
                                       const std::vector<uint32_t>& receivers) const
{
    using Step = std::pair<double, uint32_t>; // a bound of the whole cost, and a node
    std::priority_queue<Step, std::vector<Step>, std::greater<>> open;
    Refresh();
    double perMetre = receivers.size() == 1 ? m_rule->GetLeastCostOfAMetre() : 0;
    auto isBetter = [this](uint32_t node, double cost) {
        return m_marks.Get(node) == Marks::UNREACHED || cost < m_costs[node];
    };
    auto reach = [&](uint32_t node, double cost) {
        m_marks.Set(node, 0);
        m_costs[node] = cost;
        open.emplace(cost + perMetre * m_proximity->GetDistance(node, receivers.front()), node);
    };
    m_marks.Begin(m_nodes.GetN());
    m_costs.resize(m_nodes.GetN());
    std::vector<uint32_t> sought = receivers;
    if (!sought.empty())
    {
        reach(source, 0);
    }
    while (!sought.empty() && !open.empty())
    {
        uint32_t node = open.top().second;
        open.pop();
        if (m_marks.Get(node) == 1)
        {
            continue;
        }
        m_marks.Set(node, 1);
        while (!sought.empty() && m_marks.Get(sought.back()) == 1)
        {
            sought.pop_back();
        }
        double cost = m_costs[node];
        VisitRelays(
            node,
            [&](uint32_t other) { return isBetter(other, cost + 1); },
            [&](uint32_t other, double squaredDistance) {
                double chance = m_rule->GetChance(node, other, std::sqrt(squaredDistance));
                if (chance > 0 && isBetter(other, cost + 1 / chance))
                {
                    reach(other, cost + 1 / chance);
                }
            });
    }
    std::vector<std::optional<double>> costs;
    costs.reserve(receivers.size());
    for (uint32_t node : receivers)
    {
        costs.push_back(m_marks.Get(node) == 1 ? std::optional(m_costs[node]) : std::nullopt);
    }
    return costs;
}

std::pair<uint32_t, uint32_t>
TopologyOracle::GetFarthestPair(uint32_t maxHops) const
{
    std::pair<uint32_t, uint32_t> pair{0, 0};
    uint32_t most = 0;
    for (uint32_t source = 0; source < m_nodes.GetN(); source++)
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
