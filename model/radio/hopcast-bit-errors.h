// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_BIT_ERRORS_H
#define HOPCAST_BIT_ERRORS_H

namespace ns3::hopcast
{

/**
 * The logarithm of the chance that one bit at this rate (b/s) survives this ratio of signal to
 * interference. It is that of ns-3's default error model, to the nearest tenth of a decibel.
 */
double GetLogBitSurvival(double rate, double ratio);

} // namespace ns3::hopcast

#endif
