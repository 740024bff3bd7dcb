// SPDX-License-Identifier: GPL-2.0-only
#include "fates.h"

#include "ns3/simulator.h"

#include <utility>

namespace ns3::hopcast::sim
{

namespace
{

/** A frame that its sender gave up on may be sent anew, or may have arrived after all. */
constexpr double SILENCE_AFTER_A_DROP_S = 2;

} // namespace

void
Fates::NoteChoice(uint64_t packet)
{
    m_open[packet].reset();
}

void
Fates::NoteAnswer(uint64_t packet)
{
    if (m_arrived.count(packet) > 0)
    {
        m_certain.push_back({packet, Now().GetSeconds(), Fate::DUPLICATE});
        m_open.erase(packet);
    }
}

void
Fates::NoteEnd(uint64_t packet, bool isDelivered)
{
    auto open = m_open.find(packet);
    if (isDelivered)
    {
        m_certain.push_back({packet, Now().GetSeconds(), Fate::DELIVERED});
        m_open.erase(packet);
        m_arrived.insert(packet);
    }
    else if (open != m_open.end())
    {
        open->second = Now();
        m_drops.emplace_back(Now(), packet);
    }
}

std::vector<Fates::Fate>
Fates::Take(bool isRunOver)
{
    static const Time silence = Seconds(SILENCE_AFTER_A_DROP_S);
    for (; !m_drops.empty() && (isRunOver || Now() - m_drops.front().first >= silence);
         m_drops.pop_front())
    {
        auto [time, packet] = m_drops.front();
        if (auto open = m_open.find(packet); open != m_open.end() && open->second == time)
        {
            m_certain.push_back({packet, time.GetSeconds(), Fate::LOST});
            m_open.erase(open);
        }
    }
    for (; isRunOver && !m_open.empty(); m_open.erase(m_open.begin()))
    {
        m_certain.push_back({m_open.begin()->first, Now().GetSeconds(), Fate::UNFINISHED});
    }
    return std::exchange(m_certain, {});
}

} // namespace ns3::hopcast::sim
