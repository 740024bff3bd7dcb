// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-delivery-counts.h"

#include <algorithm>
#include <climits>

namespace ns3::hopcast
{

namespace
{

std::optional<double>
Divide(uint64_t part, uint64_t whole)
{
    return Mean{static_cast<double>(part), whole}.Get();
}

} // namespace

DeliveryCounts::DeliveryCounts(const Window& window)
    : m_window(window)
{
}

void
DeliveryCounts::SetDeadline(Time deadline)
{
    m_deadline = deadline;
}

void
DeliveryCounts::NoteSent(const PacketRecord& record)
{
    uint32_t reachable = 0;
    for (const PacketRecord::Receiver& receiver : record.receivers)
    {
        reachable += receiver.shortestHops ? 1 : 0;
    }
    m_counts.sent++;
    m_counts.expected += record.receivers.size();
    m_counts.reachable += reachable;
    while (!m_recent.empty() && Now() - m_recent.front().sent > m_deadline)
    {
        m_recent.pop_front();
    }
    m_recent.push_back({record.sent, reachable, 0});
}

void
DeliveryCounts::NoteOnTime(Time sent)
{
    m_onTime++;
    auto isEarlier = [&sent](const Recent& recent) { return recent.sent < sent; };
    auto recent = std::partition_point(m_recent.begin(), m_recent.end(), isEarlier);
    if (recent != m_recent.end())
    {
        recent->onTime++;
    }
}

std::optional<double>
DeliveryCounts::GetOnTimeRatio() const
{
    uint64_t onTime = m_onTime;
    uint64_t reachable = m_counts.reachable;
    for (const Recent& recent : m_recent)
    {
        if (Now() - recent.sent < m_deadline)
        {
            onTime -= recent.onTime;
            reachable -= recent.reachable;
        }
    }
    return Divide(onTime, reachable);
}

void
DeliveryCounts::NoteDelivered(const PacketRecord& record, const PacketRecord::Receiver& receiver)
{
    Time delay = receiver.arrival - record.sent;
    m_counts.delivered++;
    m_counts.deliveredBytes += record.bytes;
    m_delays.push_back(delay.GetSeconds());
    if (receiver.shortestHops)
    {
        m_shortestHops.Add(*receiver.shortestHops);
        if (delay <= m_deadline)
        {
            NoteOnTime(record.sent);
        }
    }
    NoteArrival(record.bytes);
}

void
DeliveryCounts::NoteDuplicate()
{
    m_counts.duplicates++;
}

void
DeliveryCounts::NoteHops(size_t hops)
{
    m_hops.Add(static_cast<double>(hops));
}

void
DeliveryCounts::NoteFewestTransmissions(double expected)
{
    m_fewestTransmissions.Add(expected);
}

void
DeliveryCounts::NoteClosed(const PacketRecord& record)
{
    record.CountLosses(m_counts);
}

void
DeliveryCounts::NoteArrival(uint32_t bytes)
{
    if (m_window.IsOpen())
    {
        m_counts.deliveredInWindow++;
        m_bytesInWindow += bytes;
    }
}

void
DeliveryCounts::NoteStreamDelivery(uint32_t bytes, std::optional<Time> delay)
{
    if (m_window.IsOpen())
    {
        m_counts.deliveredBytes += bytes;
        m_bytesInWindow += bytes;
    }
    if (delay)
    {
        m_delays.push_back(delay->GetSeconds());
    }
}

void
DeliveryCounts::NoteJoined(uint32_t node, Ipv4Address group)
{
    m_waitingSince[{node, group}] = Now();
    m_counts.joins++;
}

void
DeliveryCounts::NoteLeft(uint32_t node, Ipv4Address group)
{
    m_waitingSince.erase({node, group});
}

void
DeliveryCounts::NoteReached(uint32_t node, Ipv4Address group)
{
    if (auto wait = m_waitingSince.extract({node, group}))
    {
        m_joinLatency.Add((Now() - wait.mapped()).GetSeconds());
    }
}

Results
DeliveryCounts::GetResults() const
{
    Results results = m_counts;
    results.deliveryRatio = Divide(results.delivered, results.expected);
    results.reachableDeliveryRatio = Divide(m_shortestHops.count, results.reachable);
    results.onTimeRatio = GetOnTimeRatio();
    if (double seconds = m_window.GetSeconds(); seconds > 0)
    {
        results.throughput = CHAR_BIT * static_cast<double>(m_bytesInWindow) / seconds;
    }
    Spread delays(m_delays);
    results.meanDelay = delays.GetMean();
    results.medianDelay = delays.GetPercentile(50);
    results.delay95 = delays.GetPercentile(95);
    results.delay99 = delays.GetPercentile(99);
    results.meanHops = m_hops.Get();
    results.shortestHops = m_shortestHops.Get();
    results.fewestTransmissions = m_fewestTransmissions.Get();
    results.joinsServed = m_joinLatency.count;
    results.joinLatency = m_joinLatency.Get();
    return results;
}

} // namespace ns3::hopcast
