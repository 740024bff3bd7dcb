// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-agenda.h"

#include "ns3/simulator.h"

namespace ns3::hopcast
{

namespace
{

/** Rounded up, if the simulation's resolution is coarser than the core's. */
Time
GetDelayUntil(hc_time time)
{
    Time now = Simulator::Now();
    Time delay = NanoSeconds(std::max<hc_time>(time - now.GetNanoSeconds(), 0));
    return (now + delay).GetNanoSeconds() < time ? delay + TimeStep(1) : delay;
}

} // namespace

Agenda::~Agenda()
{
    if (m_wakeUpTime != HC_NEVER)
    {
        m_wakeUp.PeekEventImpl()->Cancel(); // safe while the simulator is being destroyed, too
    }
}

void
Agenda::File(Client& client)
{
    Deadline deadline = client.GetDeadline();
    if (!(deadline < client.m_filed))
    {
        return;
    }
    client.m_filed = deadline;
    client.m_order = ++m_order;
    m_entries.push({deadline, m_order, &client});
    if (!m_isRunning)
    {
        WakeAt(deadline.time);
    }
}

void
Agenda::WakeAt(hc_time time)
{
    if (time >= m_wakeUpTime)
    {
        return;
    }
    if (m_wakeUpTime != HC_NEVER)
    {
        m_wakeUp.Cancel();
    }
    m_wakeUpTime = time;
    m_wakeUp = Simulator::Schedule(GetDelayUntil(time), &Agenda::Run, this);
}

// An entry is spent if its client has filed an earlier one, and early if the deadline has moved on.
void
Agenda::Run()
{
    hc_time now = Simulator::Now().GetNanoSeconds();
    m_wakeUpTime = HC_NEVER;
    m_isRunning = true;
    while (!m_entries.empty())
    {
        Entry first = m_entries.top();
        Client& client = *first.client;
        bool isSpent = first.order != client.m_order;
        bool isExact = !isSpent && !(first.deadline < client.GetDeadline());
        if (isExact && first.deadline.time > now)
        {
            WakeAt(first.deadline.time);
            break;
        }
        m_entries.pop();
        if (!isSpent)
        {
            client.m_filed = {};
            if (isExact)
            {
                client.Act();
            }
            File(client);
        }
    }
    m_isRunning = false;
}

} // namespace ns3::hopcast
