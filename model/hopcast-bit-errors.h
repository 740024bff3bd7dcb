// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_BIT_ERRORS_H
#define HOPCAST_BIT_ERRORS_H

#include <optional>
#include <string>

namespace ns3::hopcast
{

/** ns-3's name for the mode of 802.11b or g that has this rate in b/s, if there is one. */
std::optional<std::string> GetWifiMode(double rate);

/** Whether both are rates of 802.11b, or both of 802.11g. */
bool AreOfOneStandard(double rate, double other);

/**
 * The logarithm of the chance that one bit at this rate (b/s) survives this ratio of signal to
 * interference. It is that of ns-3's default error model, to the nearest tenth of a decibel.
 */
double GetLogBitSurvival(double rate, double ratio);

} // namespace ns3::hopcast

#endif
