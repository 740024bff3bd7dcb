// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-results.h"

#include "ns3/hopcast-attributes.h"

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

Json
ToArray(const std::vector<BatteryReading>& batteries)
{
    Json array = Json::Array();
    for (const BatteryReading& battery : batteries)
    {
        array.Push(Json::Object()
                       .Add("node", battery.node)
                       .Add("capacity", battery.capacity)
                       .Add("left", battery.left)
                       .Add("death", battery.death));
    }
    return array;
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
    for (const hc_protocol* protocol : GetCoreProtocols())
    {
        const hc_protocol_info* info = hc_protocol_describe(protocol);
        for (const char* const* name = info->messages; name && *name; name++)
        {
            blank.messages[*name] = 0;
        }
        for (const char* const* name = info->events; name && *name; name++)
        {
            blank.events[*name] = 0;
        }
    }
    blank.messages.erase("");                                   // a type that is not in use
    blank.drops.erase(hc_drop_reason_name(HC_DROP_NOT_NEEDED)); // which is no loss
    blank.losses = blank.drops;
    for (const char* cause : losses::ALL)
    {
        blank.losses[cause] = 0;
    }
    return blank;
}

void
Results::ForgetOffers(const std::string& reason)
{
    warnings.push_back("What was sent and lost, and the delivery ratios, are null, because " +
                       reason + ".");
    knowsOffers = false;
    fewestTransmissions.reset();
    ForgetRatios();
}

void
Results::ForgetArrivals(const std::string& reason)
{
    warnings.push_back("What was delivered and lost, and the delays, are null, because " + reason +
                       ".");
    knowsArrivals = false;
    ForgetRatios();
    throughput = transmissionsPerDelivery = energyPerPacket = std::nullopt;
    meanDelay = medianDelay = delay95 = delay99 = meanHops = shortestHops = std::nullopt;
}

void
Results::ForgetRatios()
{
    drops.clear();
    losses.clear();
    deliveryRatio = reachableDeliveryRatio = onTimeRatio = std::nullopt;
    transferRate = routeLifetime = std::nullopt;
}

void
Results::ForgetLinks(const std::string& reason)
{
    warnings.push_back("What is reachable, the shortest hops, and the lifetimes and repairs of "
                       "routes and trees are null, because " +
                       reason + ".");
    knowsLinks = knowsVainRetries = false;
    losses.clear();
    reachableDeliveryRatio = onTimeRatio = shortestHops = routeLifetime = std::nullopt;
    fewestTransmissions = repairLatency = repairBackground = std::nullopt;
    repairOverhead = std::nullopt;
    treeLifetime = treeEdges = treeHops = treeShare = std::nullopt;
}

Json
Results::ToJson() const
{
    Json json = Json::Object()
                    .Add("warnings", Json::Array(warnings))
                    .Add("definitions", DEFINITIONS)
                    .Merge(GetMetrics());
    return batteries.empty() ? json : json.Add("batteries", ToArray(batteries));
}

Json
Results::GetMetrics() const
{
    auto onlyIf = [](bool isKnown, uint64_t count) { return isKnown ? Json(count) : Json(); };
    auto byOracle = [&](uint64_t count) { return onlyIf(knowsLinks, count); };
    return Json::Object()
        .Add("sent", onlyIf(knowsOffers, sent))
        .Add("expected", onlyIf(knowsOffers, expected))
        .Add("reachable", onlyIf(knowsOffers && knowsLinks, reachable))
        .Add("delivered", onlyIf(knowsArrivals, delivered))
        .Add("duplicates", onlyIf(knowsArrivals, duplicates))
        .Add("deliveryRatio", deliveryRatio)
        .Add("reachableDeliveryRatio", reachableDeliveryRatio)
        .Add("onTimeRatio", onTimeRatio)
        .Add("deliveredBytes", onlyIf(knowsArrivals, deliveredBytes))
        .Add("deliveredInWindow", onlyIf(knowsArrivals, deliveredInWindow))
        .Add("throughput", throughput)
        .Add("transferRate", transferRate)
        .Add("meanDelay", meanDelay)
        .Add("medianDelay", medianDelay)
        .Add("delay95", delay95)
        .Add("delay99", delay99)
        .Add("meanHops", meanHops)
        .Add("shortestHops", shortestHops)
        .Add("fewestTransmissions", fewestTransmissions)
        .Add("controlPackets", controlPackets)
        .Add("controlBytes", controlBytes)
        .Add("setUpPackets", setUpPackets)
        .Add("setUpBytes", setUpBytes)
        .Add("headerBytes", headerBytes)
        .Add("routingOverhead", routingOverhead)
        .Add("routesPerNode", routesPerNode)
        .Add("arpPackets", arpPackets)
        .Add("arpBytes", arpBytes)
        .Add("dataTransmissions", dataTransmissions)
        .Add("dataBytes", dataBytes)
        .Add("queryTransmissions", queryTransmissions)
        .Add("queryBytes", queryBytes)
        .Add("transmissions", transmissions)
        .Add("frames", frames)
        .Add("retries", retries)
        .Add("vainRetries", onlyIf(knowsVainRetries, vainRetries))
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
        .Add("idleEnergy", idleEnergy)
        .Add("batteryEnergy", batteryEnergy)
        .Add("firstDeath", firstDeath)
        .Add("halfDeath", halfDeath)
        .Add("aliveShare", aliveShare)
        .Add("detections", detections)
        .Add("detectedShare", detectedShare)
        .Add("falseAccusations", falseAccusations)
        .Add("timeToDetect", timeToDetect)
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
