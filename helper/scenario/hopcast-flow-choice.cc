// SPDX-License-Identifier: GPL-2.0-only
/* Chooses the ends of random flows. */
#include "hopcast-flow-planner.h"

#include "ns3/hopcast-require.h"
#include "ns3/hopcast-streams.h"
#include "ns3/hopcast-text.h"

#include <numeric>

namespace ns3::hopcast
{

namespace
{

std::vector<uint32_t>
ShuffleRange(uint32_t first, uint32_t end, Ptr<UniformRandomVariable> random)
{
    std::vector<uint32_t> numbers(end - first);
    std::iota(numbers.begin(), numbers.end(), first);
    streams::Shuffle(numbers, random);
    return numbers;
}

void
CheckFlowCount(uint32_t nodeCount, uint32_t flowCount)
{
    uint64_t pairCount = nodeCount < 2 ? 0 : uint64_t{nodeCount} * (nodeCount - 1);
    if (flowCount > pairCount)
    {
        throw std::invalid_argument(std::to_string(nodeCount) + " nodes allow at most " +
                                    std::to_string(pairCount) + " flows");
    }
}

/** The flows that are given, unless nodes come and go. */
FlowPlan
Plan(const MovementFile& file,
     const std::vector<Flow>& flows,
     Period period,
     std::optional<uint32_t> sink)
{
    if (file.HasAbsences(period.start, period.stop))
    {
        return PlanFlows(file, flows.size(), period, sink);
    }
    FlowPlan plan{period, {}};
    for (const Flow& flow : flows)
    {
        plan.flows.push_back({{flow, period}});
    }
    return plan;
}

} // namespace

// The nodes stand in a random ring. In each round, all send a new distance along it.
std::vector<Flow>
ChooseFlows(uint32_t nodeCount, uint32_t flowCount)
{
    CheckFlowCount(nodeCount, flowCount);
    std::vector<Flow> flows;
    if (flowCount == 0)
    {
        return flows;
    }
    auto random = streams::MakeUniform(streams::FLOWS);
    std::vector<uint32_t> ring = ShuffleRange(0, nodeCount, random);
    std::vector<uint32_t> turns = ShuffleRange(0, nodeCount, random);
    std::vector<uint32_t> distances = ShuffleRange(1, nodeCount, random);
    for (uint32_t i = 0; i < flowCount; i++)
    {
        uint32_t place = turns[i % nodeCount];
        flows.push_back({ring[place], ring[(place + distances[i / nodeCount]) % nodeCount]});
    }
    return flows;
}

FlowPlan
ChooseFlows(const MovementFile& file, uint32_t flowCount, Time start, Time stop)
{
    return Plan(file, ChooseFlows(file.GetNodeCount(), flowCount), {start, stop}, std::nullopt);
}

std::vector<Flow>
ChooseFlowsTo(uint32_t sink, uint32_t nodeCount, uint32_t flowCount)
{
    require::That(sink < nodeCount, Compose("there is no node ", sink, " to be the sink"));
    require::That(flowCount < nodeCount,
                  Compose(nodeCount, " nodes allow at most ", nodeCount - 1, " flows to a sink"));
    std::vector<Flow> flows;
    for (uint32_t source : ShuffleRange(0, nodeCount, streams::MakeUniform(streams::FLOWS)))
    {
        if (source != sink && flows.size() < flowCount)
        {
            flows.push_back({source, sink});
        }
    }
    return flows;
}

FlowPlan
ChooseFlowsTo(uint32_t sink, const MovementFile& file, uint32_t flowCount, Time start, Time stop)
{
    return Plan(file, ChooseFlowsTo(sink, file.GetNodeCount(), flowCount), {start, stop}, sink);
}

} // namespace ns3::hopcast
