// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-packet-record.h"

#include "ns3/hopcast-core.h"
#include "ns3/hopcast-text.h"

#include <algorithm>
#include <string_view>

namespace ns3::hopcast
{

bool
PacketRecord::HasArrivedEverywhere() const
{
    return std::all_of(receivers.begin(), receivers.end(), [](const Receiver& receiver) {
        return receiver.isServed;
    });
}

std::vector<uint32_t>
PacketRecord::GetPathFrom(Place place) const
{
    std::vector<uint32_t> path{place.node, steps.at(place.step).node};
    for (uint32_t step = place.step; step != 0; step = steps[step].previous)
    {
        path.push_back(steps[steps[step].previous].node);
    }
    return path;
}

std::vector<uint32_t>
PacketRecord::GetPath(const Receiver& receiver) const
{
    return GetPathFrom({receiver.node, *receiver.lastStep});
}

std::optional<uint32_t>
PacketRecord::CountHops(const Receiver& receiver) const
{
    if (!receiver.lastStep)
    {
        return std::nullopt;
    }
    uint32_t hops = 1;
    for (uint32_t step = *receiver.lastStep; step != 0; step = steps[step].previous)
    {
        hops++;
    }
    return hops;
}

// A packet can get past the node that drops it, as when only an acknowledgment is lost.
std::vector<uint32_t>
PacketRecord::FindWay(const Receiver& receiver) const
{
    std::vector<uint32_t> path{GetSource()};
    if (receiver.lastStep)
    {
        path = GetPath(receiver);
    }
    else if (!receiver.isServed)
    {
        path = lastReception ? GetPathFrom(*lastReception) : path;
        if (dropReason && std::count(path.begin(), path.end(), dropPlace.node) == 0)
        {
            path = GetPathFrom(dropPlace);
        }
    }
    path.erase(std::unique(path.begin(), path.end()), path.end()); // its last step may be its own
    std::reverse(path.begin(), path.end());
    return path;
}

std::optional<uint32_t>
PacketRecord::FindLoser(const Receiver& receiver) const
{
    if (FindReason(receiver) == dropReason)
    {
        return dropPlace.node;
    }
    return group ? std::nullopt : std::optional(lastReception ? lastReception->node : GetSource());
}

// No multicast protocol reports a spent TTL, since most copies with one are not needed anyway.
const char*
PacketRecord::FindReason(const Receiver& receiver) const
{
    bool mayNeedMore = group && hasSpentTtl && receiver.shortestHops && !receiver.wasInEarshot;
    if (mayNeedMore && (!dropReason || *receiver.shortestHops > highestTtl))
    {
        return hc_drop_reason_name(HC_DROP_TTL_EXPIRED);
    }
    return dropReason ? dropReason : drops::UNTRACED;
}

const char*
PacketRecord::FindCause(const Receiver& receiver) const
{
    if (receiver.wasInEarshot)
    {
        return losses::UNHEARD;
    }
    if (receiver.shortestHops > reach)
    {
        return losses::BEYOND_REACH;
    }
    const char* reason = FindReason(receiver);
    if (std::string_view(reason) == drops::UNTRACED)
    {
        return highestTtl == 0 ? losses::NOT_SENT : group ? losses::NOT_RELAYED : reason;
    }
    bool hasFailed = std::string_view(reason) == hc_drop_reason_name(HC_DROP_LINK_FAILURE);
    return hasFailed && failureCause ? failureCause : reason;
}

void
PacketRecord::CountLosses(Results& results) const
{
    for (const Receiver& receiver : receivers)
    {
        if (!receiver.isServed)
        {
            results.drops[FindReason(receiver)]++;
        }
        if (!receiver.isServed && receiver.shortestHops)
        {
            results.losses[FindCause(receiver)]++;
        }
    }
}

Trail
PacketRecord::GetTrail() const
{
    Trail trail{GetSource(), {}, {}, {}};
    for (const Step& step : steps)
    {
        trail.senders.push_back(step.node);
    }
    for (const Receiver& receiver : receivers)
    {
        trail.receivers.insert(trail.receivers.end(), receiver.node != NOBODY, receiver.node);
        if (receiver.lastStep)
        {
            std::vector<uint32_t> path = GetPath(receiver);
            trail.paths.emplace_back(path.rbegin(), path.rend());
        }
    }
    return trail;
}

void
PacketRecord::WriteTo(const TraceWriter& trace, uint64_t uid) const
{
    if (!log)
    {
        return;
    }
    Json details = log->ToJson(!HasArrivedEverywhere());
    trace.Note("log", uid, details.Add("fragmented", fragmentBytes > 0));
    Json way = Json::Array();
    for (const Step& step : steps)
    {
        way.Push(Json::Array().Push(step.node).Push(step.previous).Push(step.time.GetSeconds()));
    }
    Json fates = Json::Array();
    for (const Receiver& receiver : receivers)
    {
        fates.Push(Json::Array()
                       .Push(receiver.node == NOBODY ? Json() : Json(receiver.node))
                       .Push(receiver.shortestHops)
                       .Push(receiver.isServed ? Json(receiver.arrival.GetSeconds()) : Json())
                       .Push(receiver.lastStep)
                       .Push(receiver.isServed ? Json() : Json(FindCause(receiver))));
    }
    trace
        .Note("packet", uid, sent.GetSeconds(), group ? Json(Compose(*group)) : Json(), way, fates);
}

} // namespace ns3::hopcast
