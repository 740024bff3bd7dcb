// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_PACE_H
#define HOPCAST_PACE_H

#include "ns3/nstime.h"

#include <optional>

namespace ns3::hopcast
{

/** Tells from the times of a source's packets whether it pauses. Random gaps are no pauses. */
class Pace
{
  public:
    void NoteSent();
    /** The source is known to send in bursts. */
    void NoteBursts();
    bool HasPauses() const;

  private:
    std::optional<Time> m_last;
    uint64_t m_gapCount{0};
    uint64_t m_repeatCount{0}; //!< of gaps that are like the one before
    double m_lastGap{0};
    double m_repeatedGap{0};
    double m_longestGap{0};
    double m_logSum{0};
    bool m_hasBursts{false};
};

} // namespace ns3::hopcast

#endif
