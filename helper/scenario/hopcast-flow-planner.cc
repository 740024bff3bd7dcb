// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-flow-planner.h"

#include "hopcast-crowd.h"

#include "ns3/hopcast-streams.h"

#include <algorithm>
#include <map>
#include <set>

namespace ns3::hopcast
{

namespace
{

/** The nodes that are present, by the number of flows that each is one kind of end of. */
class Loads
{
  public:
    explicit Loads(uint32_t nodeCount)
        : m_loads(nodeCount)
    {
    }

    void Add(uint32_t node)
    {
        m_byLoad[m_loads[node]].Add(node);
    }

    void Remove(uint32_t node)
    {
        auto pool = m_byLoad.find(m_loads[node]);
        pool->second.Remove(node);
        if (pool->second.GetSize() == 0)
        {
            m_byLoad.erase(pool);
        }
    }

    void Change(uint32_t node, int flows)
    {
        Remove(node);
        m_loads[node] += flows;
        Add(node);
    }

    /** One of the least loaded that suit. There must be one. */
    template <typename Test>
    uint32_t Draw(UniformRandomVariable& random, Test suits) const
    {
        for (const auto& [load, pool] : m_byLoad)
        {
            const std::vector<uint32_t>& nodes = pool.GetNodes();
            if (std::any_of(nodes.begin(), nodes.end(), suits))
            {
                uint32_t node = pool.Draw(random);
                while (!suits(node))
                {
                    node = pool.Draw(random);
                }
                return node;
            }
        }
        NS_FATAL_ERROR("no node is free for a flow");
    }

  private:
    std::vector<int> m_loads;
    std::map<int, Pool> m_byLoad;
};

class FlowPlanner
{
  public:
    FlowPlanner(const MovementFile& file,
                uint32_t flowCount,
                Period period,
                std::optional<uint32_t> sink)
        : m_crowd(file, period),
          m_sink(sink),
          m_plan{period, std::vector<std::vector<FlowTurn>>(flowCount)},
          m_sources(file.GetNodeCount()),
          m_destinations(file.GetNodeCount()),
          m_flowsOf(file.GetNodeCount())
    {
        for (uint32_t flow = 0; flow < flowCount; flow++)
        {
            m_waiting.insert(flow);
        }
    }

    FlowPlan Plan()
    {
        for (Time now; (now = m_crowd.GetNextChange()) < m_plan.period.stop;)
        {
            for (const Crowd::Change& change : m_crowd.Advance(now))
            {
                change.isArrival ? Arrive(change.node) : Depart(change.node);
            }
            // While a pair is free, the source with the fewest flows has one.
            while (!m_waiting.empty() && m_pairs.size() < CountPossiblePairs())
            {
                Begin(m_waiting.extract(m_waiting.begin()).value(), now);
            }
        }
        return std::move(m_plan);
    }

  private:
    uint64_t CountPossiblePairs() const
    {
        uint64_t present = m_crowd.GetPresent().GetSize();
        if (m_sink)
        {
            return m_crowd.GetPresent().Has(*m_sink) ? present - 1 : 0;
        }
        return present * present - present;
    }

    Flow DrawEnds() const
    {
        auto isFree = [this](uint32_t source, uint32_t destination) {
            return source != destination && m_pairs.count({source, destination}) == 0;
        };
        uint32_t source = m_sources.Draw(*m_random, [&](uint32_t node) {
            return !m_sink || isFree(node, *m_sink);
        });
        auto suits = [&](uint32_t node) { return isFree(source, node); };
        return {source, m_sink ? *m_sink : m_destinations.Draw(*m_random, suits)};
    }

    void Arrive(uint32_t node)
    {
        m_sources.Add(node);
        m_destinations.Add(node);
    }

    void Depart(uint32_t node)
    {
        while (!m_flowsOf[node].empty())
        {
            End(*m_flowsOf[node].begin());
        }
        m_sources.Remove(node);
        m_destinations.Remove(node);
    }

    void Begin(uint32_t flow, Time now)
    {
        auto [source, destination] = DrawEnds();
        Time stop = std::min(
            {m_crowd.GetStay(source).stop, m_crowd.GetStay(destination).stop, m_plan.period.stop});
        m_plan.flows[flow].push_back({{source, destination}, {now, stop}});
        m_pairs.emplace(source, destination);
        m_sources.Change(source, 1);
        m_destinations.Change(destination, 1);
        m_flowsOf[source].insert(flow);
        m_flowsOf[destination].insert(flow);
    }

    void End(uint32_t flow)
    {
        auto [source, destination] = m_plan.flows[flow].back().ends;
        m_pairs.erase({source, destination});
        m_sources.Change(source, -1);
        m_destinations.Change(destination, -1);
        m_flowsOf[source].erase(flow);
        m_flowsOf[destination].erase(flow);
        m_waiting.insert(flow);
    }

    Crowd m_crowd;
    std::optional<uint32_t> m_sink;
    FlowPlan m_plan;
    Ptr<UniformRandomVariable> m_random{streams::MakeUniform(streams::FLOWS)};
    Loads m_sources;
    Loads m_destinations;
    std::vector<std::set<uint32_t>> m_flowsOf; //!< by node, those that it is now an end of
    std::set<std::pair<uint32_t, uint32_t>> m_pairs;
    std::set<uint32_t> m_waiting; //!< the flows that have no ends now
};

} // namespace

FlowPlan
PlanFlows(const MovementFile& file, uint32_t flowCount, Period period, std::optional<uint32_t> sink)
{
    return FlowPlanner(file, flowCount, period, sink).Plan();
}

} // namespace ns3::hopcast
