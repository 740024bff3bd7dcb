// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_MOMENT_H
#define HOPCAST_MOMENT_H

#include <string>

namespace ns3::hopcast
{

/** A run's times end here, and Unix times begin. */
constexpr double LATEST_S = 1e9;

struct Moment
{
    double seconds;
    bool isDate{false}; //!< then they count from 1970
};

/**
 * A number, HH:MM:SS perhaps after days, or a date with its time of day. `unit` is that of a number
 * in seconds. With 0 it is a second, or whichever from there to a nanosecond makes a Unix time.
 */
Moment ReadMoment(const std::string& text, double unit = 0);

} // namespace ns3::hopcast

#endif
