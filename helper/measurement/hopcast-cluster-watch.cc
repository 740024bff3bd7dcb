// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-cluster-watch.h"

#include "ns3/simulator.h"

#include <algorithm>

namespace ns3::hopcast
{

namespace
{

/** What the paper's formula charges for each control packet, whatever its size. */
constexpr double CONTROL_PACKET_S = 0.005;

uint64_t
GetCount(const std::map<std::string, uint64_t>& counts, const std::string& name)
{
    auto count = counts.find(name);
    return count == counts.end() ? 0 : count->second;
}

} // namespace

ClusterWatch::ClusterWatch(const Window& window)
    : m_window(window)
{
}

void
ClusterWatch::NoteEvent(uint32_t node, hc_event event, Ipv4Address subject)
{
    if (event == HC_EVENT_HEAD_CHANGED)
    {
        m_headSeconds += static_cast<double>(m_heads.size()) *
                         m_window.GetSecondsSince(m_lastChange.value_or(Now()));
        m_lastChange = Now();
        m_heads.erase(node);
        if (subject != Ipv4Address::GetZero())
        {
            m_heads.insert(node);
        }
    }
    else if (event == HC_EVENT_JOIN_ISSUED || event == HC_EVENT_GRAFT_SOUGHT)
    {
        m_hasTree = true;
        (event == HC_EVENT_JOIN_ISSUED ? m_acks : m_grafts).since[{node, subject}] = Now();
    }
    else if (event == HC_EVENT_JOIN_ANSWERED || event == HC_EVENT_GRAFTED)
    {
        EndWait(event == HC_EVENT_JOIN_ANSWERED ? m_acks : m_grafts, node, subject);
    }
    else if (event == HC_EVENT_GRAFT_ABANDONED)
    {
        m_grafts.since.erase({node, subject});
    }
}

void
ClusterWatch::EndWait(Waits& waits, uint32_t node, Ipv4Address subject) const
{
    auto wait = waits.since.extract({node, subject});
    if (wait && wait.mapped() >= m_window.start && wait.mapped() < m_window.stop)
    {
        waits.seconds.push_back((Now() - wait.mapped()).GetSeconds());
    }
}

void
ClusterWatch::AddTo(Results& results) const
{
    double headSeconds = m_headSeconds + static_cast<double>(m_heads.size()) *
                                             m_window.GetSecondsSince(m_lastChange.value_or(Now()));
    if (m_lastChange && m_window.GetSeconds() > 0)
    {
        results.headChanges = GetCount(results.events, hc_event_name(HC_EVENT_HEAD_CHANGED));
        results.meanClusters = headSeconds / m_window.GetSeconds();
    }
    if (!m_hasTree)
    {
        return;
    }
    results.reconfigurations = GetCount(results.events, hc_event_name(HC_EVENT_RECONFIGURATION));
    results.loopsRemoved = GetCount(results.events, hc_event_name(HC_EVENT_LOOP_REMOVED));
    results.ackLatency = Spread(m_acks.seconds).GetMean();
    results.ackShare = Mean{static_cast<double>(m_acks.seconds.size()),
                            GetCount(results.events, hc_event_name(HC_EVENT_JOIN_ISSUED))}
                           .Get();
    Waits grafts = m_grafts; // those that are still waiting have waited to the end of the run
    for (const auto& [waiter, since] : m_grafts.since)
    {
        EndWait(grafts, waiter.first, waiter.second);
    }
    results.graftLatency = Spread(grafts.seconds).GetMean();
    double packets = 0;
    for (const char* name : {"joinRequest", "joinAck", "quitRequest", "quitAck"})
    {
        packets += static_cast<double>(GetCount(results.messages, name));
    }
    if (headSeconds > 0)
    {
        results.treeOverhead = CONTROL_PACKET_S * packets / headSeconds;
    }
}

} // namespace ns3::hopcast
