// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-repair-timer.h"

#include "ns3/abort.h"
#include "ns3/simulator.h"

#include <algorithm>

namespace ns3::hopcast
{

namespace
{

/** A flood that brings a member its first packet is still under way then, as are the replies. */
constexpr double TAIL_S = 0.25;

} // namespace

void
RepairTimer::NoteJump(uint32_t node, Time start)
{
    NS_ABORT_MSG_IF(m_jumper, "A Measurement times the repair after one jump only.");
    m_jumper = node;
    m_jumpTime = Now();
    m_timeBefore = Now() - start;
}

// The wait for a path, or for a later join, is no repair.
void
RepairTimer::NoteSent(const Feed& feed, bool isReachable)
{
    const auto& [source, group, receiver] = feed;
    if (m_jumper == source || m_jumper == receiver)
    {
        bool isAwaited = isReachable && m_latecomers.count({receiver, group}) == 0;
        m_repairs.try_emplace(feed, Repair{isAwaited, Now()});
    }
}

void
RepairTimer::NoteDelivered(const Feed& feed, Time sent)
{
    auto repair = m_repairs.find(feed);
    if (repair != m_repairs.end() && !repair->second.done && sent >= m_jumpTime)
    {
        repair->second.done = Now();
        repair->second.hasLost = sent > repair->second.firstSent;
    }
}

void
RepairTimer::NoteJoined(uint32_t node, Ipv4Address group)
{
    if (m_jumper)
    {
        m_latecomers.emplace(node, group);
    }
}

void
RepairTimer::NoteLeft(uint32_t node, Ipv4Address group)
{
    for (auto& [feed, repair] : m_repairs)
    {
        if (std::get<2>(feed) == node && std::get<1>(feed) == group && !repair.done)
        {
            repair.isAwaited = false;
        }
    }
}

void
RepairTimer::NoteMessage()
{
    if (m_jumper)
    {
        m_messages.push_back(Now());
    }
    else
    {
        m_messagesBefore++;
    }
}

// A repair that is never done has lasted to the end of the run.
void
RepairTimer::AddTo(Results& results) const
{
    Mean latency;
    Time last;
    for (const auto& [feed, repair] : m_repairs)
    {
        if (repair.isAwaited)
        {
            latency.Add((repair.done.value_or(Now()) - m_jumpTime).GetSeconds());
            last = std::max(last, repair.done.value_or(Now()));
            results.repairsDone += repair.done ? 1 : 0;
            results.repairsAfterLoss += repair.hasLost ? 1 : 0;
        }
    }
    results.repairsAwaited = latency.count;
    results.repairLatency = latency.Get();
    if (latency.count == 0)
    {
        return;
    }
    Time end = std::min(last + Seconds(TAIL_S), Now());
    results.repairOverhead =
        std::upper_bound(m_messages.begin(), m_messages.end(), end) - m_messages.begin();
    if (m_timeBefore.IsStrictlyPositive())
    {
        results.repairBackground = static_cast<double>(m_messagesBefore) *
                                   (end - m_jumpTime).GetSeconds() / m_timeBefore.GetSeconds();
    }
}

} // namespace ns3::hopcast
