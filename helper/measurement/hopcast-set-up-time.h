// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_SET_UP_TIME_H
#define HOPCAST_SET_UP_TIME_H

#include "ns3/hopcast-window.h"

#include <optional>

namespace ns3::hopcast
{

/**
 * The time just after each join before the window, in which some protocols build their trees.
 * Others wait for the first packet, and pay within the window. So the cost of both must count.
 */
class SetUpTime
{
  public:
    enum Phase
    {
        IDLE, //!< before any join
        SET_UP,
        WAITING, //!< long after a join, and before the window
        WINDOW,
        DRAIN,
        PHASE_COUNT
    };

    /** After a join. It allows for a search that goes ring by ring, with repeats. */
    static constexpr double LONGEST_S = 10;

    explicit SetUpTime(const Window& window)
        : m_window(window)
    {
    }

    void NoteJoin()
    {
        if (Now().IsZero() || Now() < m_window.start) // a script may set its window later
        {
            Time end = Now() + Seconds(LONGEST_S);
            m_length += end - std::max(Now(), m_end.value_or(Now()));
            m_end = end;
        }
    }

    void NoteGroupPacket()
    {
        m_firstPacket = m_firstPacket.value_or(Now());
    }

    Phase GetPhase() const
    {
        Time now = Now();
        return now >= m_window.stop    ? DRAIN
               : now >= m_window.start ? WINDOW
               : !m_end                ? IDLE
               : now < *m_end          ? SET_UP
                                       : WAITING;
    }

    /**
     * Its length over the window's. Empty if its cost does not count: where the packets begin
     * before the window too, no protocol's set-up is measured.
     */
    std::optional<double> GetLengthInWindows() const
    {
        if (!m_end || !m_firstPacket || *m_firstPacket < m_window.start ||
            m_window.GetSeconds() == 0)
        {
            return std::nullopt;
        }
        return (m_length - std::max(*m_end - m_window.start, Time())).GetSeconds() /
               m_window.GetSeconds();
    }

  private:
    const Window& m_window;
    std::optional<Time> m_end; //!< of the latest join's time
    Time m_length;             //!< of all joins' times, up to that end
    std::optional<Time> m_firstPacket;
};

} // namespace ns3::hopcast

#endif
