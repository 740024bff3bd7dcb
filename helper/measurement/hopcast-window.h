// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_WINDOW_H
#define HOPCAST_WINDOW_H

#include "ns3/simulator.h"

#include <algorithm>

namespace ns3::hopcast
{

/** The time that is measured. */
struct Window
{
    Time start;
    Time stop{Time::Max()};

    bool IsOpen() const
    {
        Time now = Now();
        return now >= start && now < stop;
    }

    /** Of the part that has passed since this moment. */
    double GetSecondsSince(Time moment) const
    {
        return std::max((std::min(Now(), stop) - std::max(moment, start)).GetSeconds(), 0.0);
    }

    double GetSeconds() const
    {
        return GetSecondsSince(start);
    }
};

} // namespace ns3::hopcast

#endif
