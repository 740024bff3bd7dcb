// SPDX-License-Identifier: GPL-2.0-only
#include "traffic.h"

#include "ns3/hopcast-group-helper.h"
#include "ns3/hopcast-stack-helper.h"
#include "ns3/hopcast-text.h"

namespace ns3::hopcast::sim
{

namespace
{

std::vector<Flow>
ParsePairs(const Options& options)
{
    Option node{"", int64_t{0}, "", 0, options.Count("nodes") - 1.0};
    std::vector<Flow> flows;
    for (const std::string& pair : SplitList(options.Text("pairs")))
    {
        std::vector<std::string> ends = SplitList(pair, ':');
        flows.push_back(Concerning("pairs=" + pair, [&] {
            if (ends.size() != 2 || ParseNumber(ends[0]) == ParseNumber(ends[1]))
            {
                throw std::invalid_argument("allowed: two different nodes, as source:destination");
            }
            return Flow{static_cast<uint32_t>(std::get<int64_t>(ParseValue(node, ends[0]))),
                        static_cast<uint32_t>(std::get<int64_t>(ParseValue(node, ends[1])))};
        }));
    }
    return flows;
}

/** A default that a small network cannot hold shrinks to what it can. */
void
ResolveGroups(Options& options)
{
    bool isWanted = GetProtocol(options.Text("protocol")).isMulticast ||
                    options.WasGiven("groupSize") || options.WasGiven("sources") ||
                    options.Text("members") == "clustered" || options.Number("churn") > 0 ||
                    options.Text("jump") != "none";
    options.Default("groups", int64_t{isWanted ? 1 : 0});
    int64_t room = int64_t{options.Count("nodes")} - options.Count("sources") -
                   (options.Number("churn") > 0 ? 1 : 0);
    options.Default("groupSize", std::clamp<int64_t>(room, 0, options.Count("groupSize")));
}

} // namespace

void
ResolveTraffic(Options& options)
{
    ResolveGroups(options);
    uint32_t nodeCount = options.Count("nodes");
    bool hasNoFlows = options.Count("groups") > 0 || nodeCount < 2;
    options.Default("flows", int64_t{hasNoFlows ? 0 : std::min(options.Count("flows"), nodeCount)});
    std::vector<Flow> flows = ParsePairs(options);
    if (flows.empty())
    {
        flows = Concerning("flows", [&] { return ChooseFlows(nodeCount, options.Count("flows")); });
    }
    if (!flows.empty() && options.Text("protocol") == "ns3-flood")
    {
        throw std::invalid_argument("--flows: ns3-flood routes no unicast traffic; allowed: 0");
    }
    std::string pairs;
    for (const Flow& flow : flows)
    {
        pairs += (pairs.empty() ? "" : ",") + std::to_string(flow.source) + ":" +
                 std::to_string(flow.destination);
    }
    options.Resolve("flows", static_cast<int64_t>(flows.size()));
    options.Resolve("pairs", pairs);
}

Traffic
StartTraffic(const Options& options,
             const Ipv4InterfaceContainer& interfaces,
             Time start,
             Time stop)
{
    GroupHelper members;
    members.SetSize(options.Count("groupSize"), options.Count("sources"));
    members.SetClustered(options.Text("members") == "clustered");
    members.SetChurn(options.Number("churn"));
    std::vector<Group> groups = Concerning("groupSize", [&] {
        return members.Install(interfaces, options.Count("groups"), start, stop);
    });

    TrafficHelper traffic;
    traffic.SetRate(options.Number("rate"));
    traffic.SetSize(options.Count("size"));
    traffic.SetStagger(Seconds(options.Number("stagger")));
    traffic.SetReliable(options.Flag("reliable"));
    traffic.SetUnicastCopies(!GetProtocol(options.Text("protocol")).isMulticast);
    ApplicationContainer applications =
        traffic.Install(interfaces, ParsePairs(options), start, stop);
    applications.Add(traffic.InstallGroups(interfaces, groups, start, stop));
    return {applications, groups};
}

} // namespace ns3::hopcast::sim
