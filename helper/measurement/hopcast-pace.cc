// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-pace.h"

#include "ns3/simulator.h"

#include <cmath>
#include <utility>

namespace ns3::hopcast
{

namespace
{

constexpr double SAME_GAP = 0.01;
/** A source keeps time if at least this share of its gaps repeat. */
constexpr double REPEATS_OF_A_CLOCK = 0.25;
constexpr double PAUSE_IN_INTERVALS = 2.5;
/** Of a Poisson source's gaps, under one in 10^9 is so many times their geometric mean. */
constexpr double PAUSE_IN_RANDOM_GAPS = 40;

} // namespace

// Packets that leave together are one sending.
void
Pace::NoteSent()
{
    double gap = (Now() - std::exchange(m_last, Now()).value_or(Now())).GetSeconds();
    if (gap == 0)
    {
        return;
    }
    if (std::abs(gap - std::exchange(m_lastGap, gap)) <= SAME_GAP * gap)
    {
        m_repeatedGap = m_repeatCount++ == 0 ? gap : std::min(gap, m_repeatedGap);
    }
    m_gapCount++;
    m_longestGap = std::max(m_longestGap, gap);
    m_logSum += std::log(gap);
}

void
Pace::NoteBursts()
{
    m_hasBursts = true;
}

bool
Pace::HasPauses() const
{
    auto gaps = static_cast<double>(m_gapCount);
    if (m_hasBursts || m_gapCount == 0)
    {
        return m_hasBursts;
    }
    bool keepsTime = static_cast<double>(m_repeatCount) >= REPEATS_OF_A_CLOCK * gaps;
    return m_longestGap > (keepsTime ? PAUSE_IN_INTERVALS * m_repeatedGap
                                     : PAUSE_IN_RANDOM_GAPS * std::exp(m_logSum / gaps));
}

} // namespace ns3::hopcast
