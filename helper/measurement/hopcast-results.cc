// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-results.h"

#include "ns3/hopcast-core.h"

#include <algorithm>
#include <numeric>

namespace ns3::hopcast
{

namespace
{

Json
ToObject(const std::map<std::string, uint64_t>& counts)
{
    Json object = Json::Object();
    for (const auto& [name, count] : counts)
    {
        object.Add(name, count);
    }
    return object;
}

} // namespace

Results
Results::MakeBlank()
{
    Results blank;
    for (const char* name : drops::ALL)
    {
        blank.drops[name] = 0;
    }
    for (int reason = 0; reason < HC_DROP_REASON_COUNT; reason++)
    {
        blank.drops[hc_drop_reason_name(static_cast<hc_drop_reason>(reason))] = 0;
    }
    for (int event = 0; event < HC_EVENT_COUNT; event++)
    {
        blank.events[hc_event_name(static_cast<hc_event>(event))] = 0;
    }
    for (size_t i = 0; i < hc_protocol_count(); i++)
    {
        const char* const* name = hc_protocol_describe(hc_protocol_at(i))->messages;
        for (; name && *name; name++)
        {
            blank.messages[*name] = 0;
        }
    }
    blank.messages.erase("");                                   // a type that is not in use
    blank.drops.erase(hc_drop_reason_name(HC_DROP_NOT_NEEDED)); // which is no loss
    blank.losses = blank.drops;
    blank.losses.insert({{losses::BROKEN_LINK, 0}, {losses::UNHEARD, 0}});
    return blank;
}

void
Results::ForgetLinks()
{
    knowsLinks = false;
    losses.clear();
    reachableDeliveryRatio = shortestHops = routeLifetime = std::nullopt;
    repairLatency = repairBackground = std::nullopt;
    repairOverhead = std::nullopt;
    treeLifetime = treeEdges = treeHops = treeShare = std::nullopt;
}

Json
Results::ToJson() const
{
    return Json::Object().Add("warnings", Json::Array(warnings)).Merge(GetMetrics());
}

Json
Results::GetMetrics() const
{
    auto byOracle = [this](uint64_t count) { return knowsLinks ? Json(count) : Json(); };
    return Json::Object()
        .Add("sent", sent)
        .Add("expected", expected)
        .Add("reachable", byOracle(reachable))
        .Add("delivered", delivered)
        .Add("duplicates", duplicates)
        .Add("deliveryRatio", deliveryRatio)
        .Add("reachableDeliveryRatio", reachableDeliveryRatio)
        .Add("deliveredBytes", deliveredBytes)
        .Add("throughput", throughput)
        .Add("transferRate", transferRate)
        .Add("meanDelay", meanDelay)
        .Add("medianDelay", medianDelay)
        .Add("delay95", delay95)
        .Add("delay99", delay99)
        .Add("meanHops", meanHops)
        .Add("shortestHops", shortestHops)
        .Add("controlPackets", controlPackets)
        .Add("controlBytes", controlBytes)
        .Add("routingOverhead", routingOverhead)
        .Add("routesPerNode", routesPerNode)
        .Add("arpPackets", arpPackets)
        .Add("dataTransmissions", dataTransmissions)
        .Add("dataBytes", dataBytes)
        .Add("queryTransmissions", queryTransmissions)
        .Add("transmissions", transmissions)
        .Add("frames", frames)
        .Add("retries", retries)
        .Add("vainRetries", byOracle(vainRetries))
        .Add("macFrames", macFrames)
        .Add("airtime", airtime)
        .Add("transmissionsPerDelivery", transmissionsPerDelivery)
        .Add("joins", joins)
        .Add("joinsServed", joinsServed)
        .Add("joinLatency", joinLatency)
        .Add("repairsAwaited", byOracle(repairsAwaited))
        .Add("repairsDone", byOracle(repairsDone))
        .Add("repairsAfterLoss", byOracle(repairsAfterLoss))
        .Add("repairLatency", repairLatency)
        .Add("repairOverhead", repairOverhead)
        .Add("repairBackground", repairBackground)
        .Add("routeLifetime", routeLifetime)
        .Add("treeLifetime", treeLifetime)
        .Add("treeEdges", treeEdges)
        .Add("treeHops", treeHops)
        .Add("treeShare", treeShare)
        .Add("headChanges", headChanges)
        .Add("meanClusters", meanClusters)
        .Add("reconfigurations", reconfigurations)
        .Add("loopsRemoved", loopsRemoved)
        .Add("ackLatency", ackLatency)
        .Add("ackShare", ackShare)
        .Add("graftLatency", graftLatency)
        .Add("treeOverhead", treeOverhead)
        .Add("energy", energy)
        .Add("energyPerPacket", energyPerPacket)
        .Add("batteryEnergy", batteryEnergy)
        .Add("firstDeath", firstDeath)
        .Add("drops", ToObject(drops))
        .Add("losses", ToObject(losses))
        .Add("messages", ToObject(messages))
        .Add("events", ToObject(events));
}

Spread::Spread(std::vector<double> values)
    : m_sorted(std::move(values))
{
    std::sort(m_sorted.begin(), m_sorted.end());
}

std::optional<double>
Spread::GetMean() const
{
    return Mean{std::accumulate(m_sorted.begin(), m_sorted.end(), 0.0), m_sorted.size()}.Get();
}

std::optional<double>
Spread::GetPercentile(size_t percent) const
{
    size_t rank = (m_sorted.size() * percent + 99) / 100;
    return m_sorted.empty() ? std::nullopt : std::optional(m_sorted[rank - 1]);
}

std::ostream&
operator<<(std::ostream& stream, const Results& results)
{
    return stream << results.ToJson();
}

} // namespace ns3::hopcast
