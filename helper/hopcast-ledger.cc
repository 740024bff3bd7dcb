// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-ledger.h"

#include "ns3/simulator.h"

#include <algorithm>
#include <numeric>

namespace ns3::hopcast
{

namespace
{

/** A packet still on its way after this is lost. It bounds the ledger's memory. */
constexpr double OLDEST_PACKET_S = 300;

std::optional<double>
Divide(double part, uint64_t whole)
{
    return Mean{part, whole}.Get();
}

/** By nearest rank. */
std::optional<double>
GetPercentile(const std::vector<double>& sorted, size_t percent)
{
    size_t rank = (sorted.size() * percent + 99) / 100;
    return sorted.empty() ? std::nullopt : std::optional(sorted[rank - 1]);
}

} // namespace

std::optional<uint32_t>
Ledger::Record::FindLatestVisit(uint32_t node) const
{
    for (uint32_t i = visits.size(); i-- > 0;)
    {
        if (visits[i].node == node)
        {
            return i;
        }
    }
    return std::nullopt;
}

std::vector<uint32_t>
Ledger::Record::GetPathTo(uint32_t node) const
{
    std::optional<uint32_t> last = FindLatestVisit(node);
    if (!last)
    {
        return {};
    }
    std::vector<uint32_t> path{node};
    for (uint32_t i = *last; i != 0; i = visits[i].previous)
    {
        path.push_back(visits[visits[i].previous].node);
    }
    return path;
}

void
Ledger::Record::CountLoss(Results& results) const
{
    if (!isDelivered)
    {
        results.drops[dropReason ? dropReason : "untraced"]++;
    }
}

Ledger::Ledger(const TopologyOracle& oracle)
    : m_oracle(oracle)
{
}

Ledger::Record*
Ledger::Find(uint64_t uid)
{
    auto record = m_records.find(uid);
    return record == m_records.end() ? nullptr : &record->second;
}

void
Ledger::RetireOldRecords()
{
    while (!m_records.empty() && Now() - m_records.begin()->second.sent > Seconds(OLDEST_PACKET_S))
    {
        m_records.begin()->second.CountLoss(m_counts);
        m_records.erase(m_records.begin());
    }
}

void
Ledger::NoteSent(uint64_t uid, uint32_t source, uint32_t destination)
{
    RetireOldRecords();
    std::optional<uint32_t> hops = m_oracle.GetHops(source)[destination];
    // Some applications report a packet only after their socket has dealt with it.
    const char* dropReason = m_lastUnknownDrop.first == uid ? m_lastUnknownDrop.second : nullptr;
    uint64_t number = m_routeTimers[{source, destination}].NoteSent(m_oracle);
    m_records[uid] = {Now(), number, destination, hops, {{source, 0}}, false, dropReason};
    m_counts.sent++;
    m_counts.expected++;
    m_counts.reachable += hops ? 1 : 0;
}

void
Ledger::NoteTransmitted(uint64_t uid, uint32_t bytes)
{
    if (Find(uid))
    {
        m_counts.dataTransmissions++;
        m_counts.dataBytes += bytes;
    }
}

void
Ledger::NoteHop(uint64_t uid, uint32_t from, uint32_t to)
{
    Record* record = Find(uid);
    std::optional<uint32_t> previous = record ? record->FindLatestVisit(from) : std::nullopt;
    if (previous)
    {
        record->visits.push_back({to, *previous});
    }
}

void
Ledger::NoteDropped(uint64_t uid, const char* reason)
{
    if (Record* record = Find(uid))
    {
        record->dropReason = reason;
    }
    else
    {
        m_lastUnknownDrop = {uid, reason};
    }
}

void
Ledger::NoteDelivered(uint64_t uid, uint32_t node)
{
    Record* record = Find(uid);
    if (!record || record->destination != node)
    {
        return;
    }
    if (std::exchange(record->isDelivered, true))
    {
        m_counts.duplicates++;
        return;
    }
    m_counts.delivered++;
    m_delays.push_back((Now() - record->sent).GetSeconds());
    if (record->shortestHops)
    {
        m_shortestHops.Add(*record->shortestHops);
    }
    std::vector<uint32_t> path = record->GetPathTo(node);
    if (!path.empty()) // empty if it came over a wire
    {
        m_hops.Add(static_cast<double>(path.size() - 1));
        m_routeTimers[{path.back(), node}].NoteDelivered(record->numberInFlow, path);
    }
}

Results
Ledger::GetResults() const
{
    Results results = m_counts;
    for (const auto& [uid, record] : m_records)
    {
        record.CountLoss(results);
    }
    results.deliveryRatio = Divide(static_cast<double>(results.delivered), results.expected);
    results.reachableDeliveryRatio =
        Divide(static_cast<double>(m_shortestHops.count), results.reachable);

    std::vector<double> delays = m_delays;
    std::sort(delays.begin(), delays.end());
    results.meanDelay = Divide(std::accumulate(delays.begin(), delays.end(), 0.0), delays.size());
    results.medianDelay = GetPercentile(delays, 50);
    results.delay95 = GetPercentile(delays, 95);
    results.delay99 = GetPercentile(delays, 99);
    results.meanHops = m_hops.Get();
    results.shortestHops = m_shortestHops.Get();

    Mean lifetime;
    for (const auto& [flow, timer] : m_routeTimers)
    {
        if (auto seconds = timer.GetMeanLifetime())
        {
            lifetime.Add(*seconds);
        }
    }
    results.routeLifetime = lifetime.Get();
    return results;
}

} // namespace ns3::hopcast
