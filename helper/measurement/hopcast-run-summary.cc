// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-run-summary.h"

#include "ns3/hopcast-protocols.h"
#include "ns3/hopcast-text.h"

#include <climits>

namespace ns3::hopcast
{

namespace
{

constexpr uint64_t EXPECTED_FOR_ONE_REACHABLE = 10;

std::optional<double>
GetRoutesPerNode(const MeasuredRun& run)
{
    Mean routes;
    for (uint32_t i = 0; i < run.nodes.GetMeasuredCount(); i++)
    {
        auto getRoutes = FindUnicastAccess(run.nodes.GetNode(i)).getRoutes;
        if (getRoutes && run.oracle.GetRule().GetChannels(i) != 0)
        {
            routes.Add(static_cast<double>(getRoutes().size()));
        }
    }
    return routes.Get();
}

void
AddCosts(Results& results, const MeasuredRun& run, const EnergyModel& energy)
{
    run.transmissions.AddWindowTo(results);
    run.clusters.AddTo(results); // whose formula is for the window's own messages
    run.radios.AddTo(results, energy, run.transmissions.AddSetUpTo(results));
    if (double seconds = run.window.GetSeconds() * run.radios.GetShareOn(); seconds > 0)
    {
        auto bytes = static_cast<double>(results.controlBytes + results.arpBytes +
                                         results.headerBytes + results.queryBytes);
        results.routingOverhead =
            Mean{CHAR_BIT * bytes / seconds, run.nodes.GetMeasuredCount()}.Get();
    }
}

void
CheckLinks(Results& results, const MeasuredRun& run)
{
    const LinkRule& rule = run.oracle.GetRule();
    if (std::string doubt = run.oracle.GetDoubt(); !doubt.empty())
    {
        results.ForgetLinks(doubt + ", and the Measurement has no range to go by");
    }
    else if (std::optional<std::string> fault = run.rangeCheck.FindFault())
    {
        results.ForgetLinks(Compose(rule.GetDoubt(),
                                    ", and frames disprove the stated range of ",
                                    run.oracle.GetRange(),
                                    " m; ",
                                    *fault));
    }
    else if (std::optional<double> range = rule.GetOtherRange())
    {
        results.warnings.push_back(Compose("The radios reach ",
                                           *range,
                                           " m, which is not the stated range. The measurement "
                                           "goes by the radios."));
    }
    if (results.knowsLinks && rule.Fades() && results.vainRetries > 0)
    {
        results.knowsVainRetries = false;
        results.warnings.push_back(
            Compose("vainRetries is null, because ",
                    rule.IsByTable() ? "with a table of links" : "under fading",
                    " a retry can get through where the nodes do not count as linked."));
    }
    if (results.knowsLinks && results.reachable * EXPECTED_FOR_ONE_REACHABLE < results.expected)
    {
        results.warnings.push_back(Compose(
            "Nearly nothing is reachable: ",
            results.reachable,
            " of ",
            results.expected,
            " deliveries had a path. So this run says little about "
            "its protocol. It needs ",
            run.misbehaviour.HasAny() ? "paths of honest nodes." : "more nodes or better links."));
    }
}

} // namespace

Results
Summarise(const MeasuredRun& run, const EnergyModel& energy)
{
    Results results = run.packets.GetResults();
    for (size_t event = 0; event < run.events.size(); event++)
    {
        if (run.events[event] > 0)
        {
            results.events[hc_event_name(static_cast<hc_event>(event))] = run.events[event];
        }
    }
    for (const auto& [name, count] : run.ownEvents)
    {
        results.events[name] = count;
    }
    results.routesPerNode = GetRoutesPerNode(run);
    AddCosts(results, run, energy);
    run.repairs.AddTo(results);
    run.trees.AddTo(results);
    run.misbehaviour.AddTo(results);
    run.packets.ForgetUnknown(results);
    CheckLinks(results, run);
    return results;
}

} // namespace ns3::hopcast
