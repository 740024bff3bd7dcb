// SPDX-License-Identifier: GPL-2.0-only
#include "traffic.h"

#include "movement.h"

#include "ns3/hopcast-compat.h"
#include "ns3/hopcast-crowd.h"
#include "ns3/hopcast-group-helper.h"
#include "ns3/hopcast-require.h"
#include "ns3/hopcast-stack-helper.h"
#include "ns3/hopcast-text.h"
#include "ns3/hopcast-warnings.h"
#include "ns3/simulator.h"

#include <algorithm>

namespace ns3::hopcast::sim
{

namespace
{

const std::string FARTHEST = "farthest";

/** Where a table of links numbers its nodes, those are the numbers that a user means. */
bool
GoesByNames(const Options& options, const std::vector<std::string>& names)
{
    return !options.Text("links").empty() && std::all_of(names.begin(), names.end(), IsDigits);
}

/** A name may have colons of its own, as a link address has. */
Flow
ParsePair(const std::string& pair, const Options& options, const std::vector<std::string>& names)
{
    std::string complaint = "allowed: two different nodes, as source:destination";
    for (size_t at = pair.find(':'); at != std::string::npos; at = pair.find(':', at + 1))
    {
        try
        {
            Flow flow{ParseEnd(Trim(pair.substr(0, at)), options, names),
                      ParseEnd(Trim(pair.substr(at + 1)), options, names)};
            if (flow.source != flow.destination)
            {
                return flow;
            }
        }
        catch (const std::invalid_argument& error)
        {
            complaint = at == pair.find(':') && at == pair.rfind(':') ? error.what() : complaint;
        }
    }
    throw std::invalid_argument(complaint);
}

std::vector<Flow>
ParsePairs(const Options& options, const std::vector<std::string>& names)
{
    std::vector<Flow> flows;
    for (const std::string& pair : SplitList(options.Text("pairs")))
    {
        flows.push_back(
            Concerning("pairs=" + pair, [&] { return ParsePair(pair, options, names); }));
    }
    return flows;
}

std::string
NamePairs(const std::vector<Flow>& flows,
          const Options& options,
          const std::vector<std::string>& names)
{
    std::string pairs;
    for (const Flow& flow : flows)
    {
        pairs += (pairs.empty() ? "" : ",") + NameEnd(flow.source, options, names) + ":" +
                 NameEnd(flow.destination, options, names);
    }
    return pairs;
}

std::optional<uint32_t>
ParseSink(const Options& options, const std::vector<std::string>& names)
{
    const std::string& text = options.Text("sink");
    if (text.empty())
    {
        return std::nullopt;
    }
    return Concerning("sink=" + text, [&] { return ParseEnd(text, options, names); });
}

void
CheckGoesTo(std::optional<uint32_t> sink, const Flow& flow)
{
    require::That(!sink || flow.destination == *sink,
                  "--sink: --pairs or --flowTable has a flow to another node");
}

std::vector<FlowRow>
ResolveRows(Options& options, const std::vector<std::string>& names, Period period)
{
    const ProtocolInfo& protocol = GetProtocol(options.Text("protocol"));
    std::vector<FlowRow> rows = Concerning("flowTable", [&] {
        require::That(protocol.routesUnicast, protocol.name + " routes no unicast traffic");
        require::That(options.Text("pairs").empty(), "it gives the flows, so leave out --pairs");
        return ReadFlowTable(options.Text("flowTable"), [&](const std::string& name) {
            return ParseEnd(name, options, names);
        });
    });
    options.Default("flows", static_cast<int64_t>(rows.size()));
    require::That(options.Count("flows") == rows.size(),
                  Compose("--flows: the table of --flowTable has ", rows.size()));
    std::optional<uint32_t> sink = ParseSink(options, names);
    size_t late = 0;
    for (const FlowRow& row : rows)
    {
        CheckGoesTo(sink, row.ends);
        late += row.start >= period.stop - period.start ? 1 : 0;
    }
    if (late > 0)
    {
        Warn(Compose("Of the flows in ",
                     options.Text("flowTable"),
                     ", ",
                     late,
                     " would start after --duration, and so send nothing. Their times count from "
                     "the end of the warm-up."));
    }
    return rows;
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

void
CheckModel(const Options& options)
{
    if (options.Text("traffic") == "tcp" && options.Count("groups") > 0)
    {
        throw std::invalid_argument(
            "--traffic=tcp: TCP cannot send to a group; allowed: cbr poisson video");
    }
    double burstPeriod = options.Number("burstPeriod");
    if (burstPeriod > 0 && options.Text("traffic") == "tcp")
    {
        throw std::invalid_argument("--burstPeriod: TCP cannot send in bursts; allowed: 0");
    }
    if (burstPeriod > 0 && burstPeriod < options.Number("burst"))
    {
        throw std::invalid_argument("--burstPeriod: it is shorter than --burst");
    }
}

/** Random flows whose ends change have no one list of pairs, so `pairs` stays empty for them. */
void
ResolveFlows(Options& options, const std::vector<std::string>& names, bool hasAbsences)
{
    const ProtocolInfo& protocol = GetProtocol(options.Text("protocol"));
    if (!protocol.routesUnicast && !options.Text("pairs").empty())
    {
        throw std::invalid_argument("--pairs: " + protocol.name + " routes no unicast traffic");
    }
    std::optional<uint32_t> sink = ParseSink(options, names);
    if (options.Text("pairs") == FARTHEST)
    {
        require::That(!sink, "--sink: --pairs=farthest chooses both ends itself");
        options.Resolve("flows", int64_t{1});
        return;
    }
    uint32_t nodeCount = options.Count("nodes");
    bool hasNoFlows = (options.Count("groups") > 0 && !sink) || nodeCount < 2;
    uint32_t room = hasNoFlows ? 0 : nodeCount - (sink ? 1 : 0);
    options.Default("flows", int64_t{std::min(options.Count("flows"), room)});
    std::vector<Flow> flows = ParsePairs(options, names);
    bool isRandom = flows.empty();
    if (isRandom)
    {
        flows = Concerning("flows", [&] {
            uint32_t count = options.Count("flows");
            return sink ? ChooseFlowsTo(*sink, nodeCount, count) : ChooseFlows(nodeCount, count);
        });
    }
    if (!flows.empty() && !protocol.routesUnicast)
    {
        throw std::invalid_argument((sink ? "--sink: " : "--flows: ") + protocol.name +
                                    " routes no unicast traffic" + (sink ? "" : "; allowed: 0"));
    }
    for (const Flow& flow : flows)
    {
        CheckGoesTo(sink, flow);
    }
    options.Resolve("flows", static_cast<int64_t>(flows.size()));
    options.Resolve("pairs",
                    isRandom && hasAbsences ? std::string() : NamePairs(flows, options, names));
}

GroupHelper
MakeGroupHelper(const Options& options,
                const std::optional<MovementFile>& file,
                const std::set<uint32_t>& outcasts)
{
    GroupHelper members;
    members.LeaveOut(outcasts);
    members.SetSize(options.Count("groupSize"), options.Count("sources"));
    members.SetClustered(options.Text("members") == "clustered");
    members.SetChurn(options.Number("churn"));
    if (file)
    {
        members.SetMovement(*file);
    }
    return members;
}

TrafficHelper
MakeTrafficHelper(const Options& options)
{
    TrafficHelper traffic;
    if (!options.Text("videoTrace").empty())
    {
        Concerning("videoTrace", [&] { traffic.SetVideoTrace(options.Text("videoTrace")); });
    }
    traffic.SetVideoDatagram(options.Count("videoDatagram"));
    traffic.SetModel(options.Text("traffic"));
    traffic.SetRate(options.Number("rate"));
    traffic.SetSize(options.Count("size"));
    traffic.SetStagger(Seconds(options.Number("stagger")));
    traffic.SetJitter(options.Number("jitter"));
    if (options.Number("burstPeriod") > 0)
    {
        traffic.SetBursts(Seconds(options.Number("burst")), Seconds(options.Number("burstPeriod")));
    }
    traffic.SetTtl(options.Count("ttl"));
    traffic.SetReliable(options.Flag("reliable"));
    traffic.SetUnicastCopies(!GetProtocol(options.Text("protocol")).isMulticast);
    traffic.SetPacketCount(options.Count("packets"));
    return traffic;
}

} // namespace

uint32_t
ParseEnd(std::string_view text, const Options& options, const std::vector<std::string>& names)
{
    if (!GoesByNames(options, names))
    {
        return ParseNode(std::string(text), options.Count("nodes"), names);
    }
    auto named = std::find(names.begin(), names.end(), text);
    return named != names.end() ? named - names.begin()
                                : throw std::invalid_argument(
                                      Compose("the table of links has no node '", text, "'"));
}

std::string
NameEnd(uint32_t node, const Options& options, const std::vector<std::string>& names)
{
    return GoesByNames(options, names) ? names[node] : std::to_string(node);
}

void
WarnOfNumberedNames(const Options& options, const std::vector<std::string>& names)
{
    auto isShifted = [&](const std::string& name) {
        return IsDigits(name) && ParseNumber(name) != &name - names.data();
    };
    auto shifted = std::find_if(names.begin(), names.end(), isShifted);
    if (shifted == names.end() || GoesByNames(options, names))
    {
        return;
    }
    for (const char* option : {"pairs", "sink", "mains", "flowTable", "misbehavingNodes"})
    {
        if (options.WasGiven(option) && !options.Text(option).empty() &&
            options.Text(option) != FARTHEST)
        {
            Warn(Compose(
                "In --",
                option,
                " a number counts the nodes from 0, and is no name from the movement file. Its '",
                *shifted,
                "' is node ",
                shifted - names.begin(),
                "."));
        }
    }
}

std::vector<FlowRow>
ResolveTraffic(Options& options,
               const std::optional<MovementFile>& file,
               const std::vector<std::string>& names,
               Period period)
{
    ResolveGroups(options);
    if (!options.Text("videoTrace").empty())
    {
        options.Default("traffic", std::string("video"));
    }
    CheckModel(options);
    std::vector<FlowRow> rows;
    if (options.Text("flowTable").empty())
    {
        ResolveFlows(options, names, file && file->HasAbsences(period.start, period.stop));
    }
    else
    {
        rows = ResolveRows(options, names, period);
    }
    bool hasTraffic = options.Count("flows") > 0 || options.Count("groups") > 0;
    if (hasTraffic && file && !HasEncounter(*file, period))
    {
        Warn(Compose("The movement file ",
                     options.Text("movement"),
                     " never has two nodes present together from ",
                     period.start.GetSeconds(),
                     " s to ",
                     period.stop.GetSeconds(),
                     " s, so no traffic can run. Fit --warmup and --duration to its times."));
    }
    return rows;
}

std::set<uint32_t>
ListFlowEnds(const Options& options,
             const std::vector<std::string>& names,
             const std::vector<FlowRow>& rows)
{
    require::That(
        options.Text("pairs") != FARTHEST,
        "--pairs=farthest: its ends are not known in time to keep them honest; name them");
    std::set<uint32_t> ends;
    for (const Flow& flow : ParsePairs(options, names))
    {
        ends.insert({flow.source, flow.destination});
    }
    for (const FlowRow& row : rows)
    {
        ends.insert({row.ends.source, row.ends.destination});
    }
    if (std::optional<uint32_t> sink = ParseSink(options, names))
    {
        ends.insert(*sink);
    }
    return ends;
}

void
KeepFlowsFrom(const std::set<uint32_t>& outcasts,
              Options& options,
              const std::vector<std::string>& names,
              const std::vector<FlowRow>& rows)
{
    std::set<uint32_t> ends = ListFlowEnds(options, names, rows);
    std::optional<uint32_t> sink = ParseSink(options, names);
    auto isOutcast = [&](uint32_t node) { return outcasts.count(node) > 0; };
    auto clash = std::find_if(ends.begin(), ends.end(), isOutcast);
    if (clash == ends.end())
    {
        return;
    }
    require::That(!options.WasGiven("pairs") && rows.empty() && !(sink && isOutcast(*sink)),
                  "node " + NameEnd(sink && isOutcast(*sink) ? *sink : *clash, options, names) +
                      " would misbehave, but sources and receivers are honest");
    std::vector<uint32_t> others;
    for (uint32_t node = 0; node < options.Count("nodes"); node++)
    {
        others.insert(others.end(), isOutcast(node) ? 0 : 1, node);
    }
    uint32_t count = options.Count("flows");
    uint32_t place = std::find(others.begin(), others.end(), sink) - others.begin();
    std::vector<Flow> flows =
        sink ? ChooseFlowsTo(place, others.size(), count) : ChooseFlows(others.size(), count);
    for (Flow& flow : flows)
    {
        flow = {others[flow.source], others[flow.destination]};
    }
    options.Resolve("pairs", NamePairs(flows, options, names));
}

std::vector<Ipv4Address>
ListGroupAddresses(const Options& options,
                   const std::optional<MovementFile>& file,
                   const std::set<uint32_t>& outcasts,
                   Period period)
{
    return Concerning("groups", [&] {
        return MakeGroupHelper(options, file, outcasts)
            .ListAddresses(options.Count("groups"), period.start, period.stop);
    });
}

std::vector<Group>
StartTraffic(const Options& options,
             const Ipv4InterfaceContainer& interfaces,
             const std::optional<MovementFile>& file,
             const std::vector<std::string>& names,
             const std::vector<FlowRow>& rows,
             const std::set<uint32_t>& outcasts,
             Period period,
             Measurement& measurement)
{
    Time start = period.start;
    Time stop = period.stop;
    std::vector<Group> groups = Concerning("groupSize", [&] {
        return MakeGroupHelper(options, file, outcasts)
            .Install(interfaces, options.Count("groups"), start, stop);
    });
    TrafficHelper traffic = MakeTrafficHelper(options);
    if (!rows.empty())
    {
        Concerning("flowTable",
                   [&] { measurement.Watch(traffic.InstallRows(interfaces, rows, start, stop)); });
    }
    else if (file && options.Text("pairs").empty())
    {
        std::optional<uint32_t> sink = ParseSink(options, names);
        uint32_t count = options.Count("flows");
        MovementFile honest = file->Without(outcasts);
        FlowPlan plan = sink ? ChooseFlowsTo(*sink, honest, count, start, stop)
                             : ChooseFlows(honest, count, start, stop);
        measurement.Watch(traffic.Install(interfaces, plan));
    }
    else if (options.Text("pairs") != FARTHEST)
    {
        measurement.Watch(traffic.Install(interfaces, ParsePairs(options, names), start, stop));
    }
    else
    {
        // An application that is added during the run counts its times from then.
        uint32_t maxHops = options.Count("maxHops");
        ScheduleCall(start, [=, &measurement] {
            auto [source, destination] = measurement.GetOracle().GetFarthestPair(maxHops);
            std::vector<Flow> flows(source != destination ? 1 : 0, {source, destination});
            measurement.Watch(
                TrafficHelper(traffic).Install(interfaces, flows, Time(), stop - start));
        });
    }
    measurement.Watch(traffic.InstallGroups(interfaces, groups, start, stop));
    return groups;
}

} // namespace ns3::hopcast::sim
