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
RepairTimer::NoteJump(uint32_t node)
{
    NS_ABORT_MSG_IF(m_jumper, "A Measurement times the repair after one jump only.");
    m_jumper = node;
    m_jumpTime = Now();
}

void
RepairTimer::NoteSent(const Feed& feed)
{
    const auto& [source, group, receiver] = feed;
    if (m_jumper == source || m_jumper == receiver)
    {
        m_resumed.try_emplace(feed);
    }
}

void
RepairTimer::NoteDelivered(const Feed& feed, Time sent)
{
    auto resumed = m_resumed.find(feed);
    if (resumed != m_resumed.end() && !resumed->second && sent >= m_jumpTime)
    {
        resumed->second = Now();
    }
}

void
RepairTimer::NoteLeft(uint32_t node, Ipv4Address group)
{
    for (auto each = m_resumed.begin(); each != m_resumed.end();)
    {
        const auto& [source, itsGroup, receiver] = each->first;
        bool isGivenUp = receiver == node && itsGroup == group && !each->second;
        each = isGivenUp ? m_resumed.erase(each) : std::next(each);
    }
}

void
RepairTimer::NoteMessage()
{
    if (m_jumper)
    {
        m_messages.push_back(Now());
    }
}

void
RepairTimer::AddTo(Results& results) const
{
    Mean latency;
    Time last;
    for (const auto& [feed, resumed] : m_resumed)
    {
        if (resumed)
        {
            latency.Add((*resumed - m_jumpTime).GetSeconds());
            last = std::max(last, *resumed);
        }
    }
    results.repairsAwaited = m_resumed.size();
    results.repairsDone = latency.count;
    results.repairLatency = latency.Get();
    if (latency.count > 0 && latency.count == m_resumed.size())
    {
        results.repairOverhead =
            std::upper_bound(m_messages.begin(), m_messages.end(), last + Seconds(TAIL_S)) -
            m_messages.begin();
    }
}

} // namespace ns3::hopcast
