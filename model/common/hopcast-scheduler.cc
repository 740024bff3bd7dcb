// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-scheduler.h"

namespace ns3::hopcast
{

NS_OBJECT_ENSURE_REGISTERED(QuickScheduler);

TypeId
QuickScheduler::GetTypeId()
{
    static TypeId type = TypeId("ns3::hopcast::QuickScheduler")
                             .SetParent<Scheduler>()
                             .SetGroupName("Hopcast")
                             .AddConstructor<QuickScheduler>();
    return type;
}

void
QuickScheduler::Insert(const Event& event)
{
    bool isPrompt = event.key.m_ts == m_now && (m_prompt.empty() || m_prompt.back() < event);
    isPrompt ? m_prompt.push_back(event) : m_later.push(event);
}

bool
QuickScheduler::IsEmpty() const
{
    return m_prompt.empty() && m_later.empty();
}

bool
QuickScheduler::IsPromptFirst() const
{
    return !m_prompt.empty() && (m_later.empty() || m_prompt.front() < m_later.top());
}

Scheduler::Event
QuickScheduler::PeekNext() const
{
    return IsPromptFirst() ? m_prompt.front() : m_later.top();
}

Scheduler::Event
QuickScheduler::RemoveNext()
{
    bool isPrompt = IsPromptFirst();
    Event next = isPrompt ? m_prompt.front() : m_later.top();
    isPrompt ? m_prompt.pop_front() : m_later.pop();
    m_now = next.key.m_ts;
    if (!m_removed.empty())
    {
        SkipRemoved();
    }
    return next;
}

void
QuickScheduler::Remove(const Event& event)
{
    m_removed.insert(event.key.m_uid);
    SkipRemoved();
}

void
QuickScheduler::SkipRemoved()
{
    while (!m_prompt.empty() && m_removed.erase(m_prompt.front().key.m_uid) > 0)
    {
        m_prompt.pop_front();
    }
    while (!m_later.empty() && m_removed.erase(m_later.top().key.m_uid) > 0)
    {
        m_later.pop();
    }
}

} // namespace ns3::hopcast
