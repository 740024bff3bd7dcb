// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-membership-probe.h"

#include "ns3/hopcast-battery.h"

namespace ns3::hopcast
{

MembershipProbe::MembershipProbe(MeasuredRun& run, uint32_t index)
    : m_run(run),
      m_index(index),
      m_membership(run.memberships[index] = Membership::Of(run.nodes.GetNode(index)))
{
    for (const auto& [group, sources] : m_membership->GetGroups())
    {
        run.joined[group].insert(index);
        run.setUp.NoteJoin();
    }
    m_connections.Add(m_membership, "Join", MakeCallback(&MembershipProbe::NoteJoin, this));
    m_connections.Add(m_membership, "Leave", MakeCallback(&MembershipProbe::NoteLeave, this));
}

// A join at the very start of the window, or before it, would time the wait for the traffic.
void
MembershipProbe::NoteJoin(Ipv4Address group, Ipv4Address)
{
    m_run.joined[group].insert(m_index);
    m_run.setUp.NoteJoin();
    bool isFirst = m_membership->GetGroups().at(group).size() == 1;
    bool isAlive = !Battery::IsSpent(*m_run.nodes.GetNode(m_index));
    if (isFirst && isAlive && m_run.window.IsOpen() && Now() > m_run.window.start)
    {
        m_run.packets.GetCounts().NoteJoined(m_index, group);
        m_run.repairs.NoteJoined(m_index, group);
    }
}

void
MembershipProbe::NoteLeave(Ipv4Address group, Ipv4Address)
{
    if (m_membership->GetGroups().count(group) == 0)
    {
        m_run.joined[group].erase(m_index);
        m_run.packets.GetCounts().NoteLeft(m_index, group);
        m_run.repairs.NoteLeft(m_index, group);
    }
}

} // namespace ns3::hopcast
