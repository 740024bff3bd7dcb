// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-crowd.h"

#include <algorithm>

namespace ns3::hopcast
{

Time
Crowd::Change::GetTime() const
{
    return isArrival ? stay.start : stay.stop;
}

Crowd::Crowd(const MovementFile& file, Period period)
    : m_start(period.start),
      m_stays(file.GetNodeCount())
{
    for (uint32_t node = 0; node < file.GetNodeCount(); node++)
    {
        for (const Period& stay : file.GetStays(node))
        {
            if (stay.stop <= period.start || stay.start >= period.stop)
            {
                continue;
            }
            m_changes.push_back({node, stay, true});
            if (stay.stop < period.stop)
            {
                m_changes.push_back({node, stay, false});
            }
        }
    }
    std::stable_sort(m_changes.begin(), m_changes.end(), [](const Change& a, const Change& b) {
        return a.GetTime() < b.GetTime();
    });
}

Time
Crowd::GetNextChange() const
{
    return m_next < m_changes.size() ? std::max(m_changes[m_next].GetTime(), m_start) : Time::Max();
}

std::vector<Crowd::Change>
Crowd::Advance(Time time)
{
    std::vector<Change> changes;
    while (m_next < m_changes.size() && m_changes[m_next].GetTime() <= time)
    {
        const Change& change = changes.emplace_back(m_changes[m_next++]);
        m_stays[change.node] = change.stay;
        change.isArrival ? m_present.Add(change.node) : m_present.Remove(change.node);
    }
    return changes;
}

const Pool&
Crowd::GetPresent() const
{
    return m_present;
}

Period
Crowd::GetStay(uint32_t node) const
{
    return m_stays[node];
}

bool
HasEncounter(const MovementFile& file, Period period)
{
    Crowd crowd(file, period);
    while (crowd.GetPresent().GetSize() < 2 && crowd.GetNextChange() < period.stop)
    {
        crowd.Advance(crowd.GetNextChange());
    }
    return crowd.GetPresent().GetSize() >= 2;
}

} // namespace ns3::hopcast
