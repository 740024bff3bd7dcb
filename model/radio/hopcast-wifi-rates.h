// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_WIFI_RATES_H
#define HOPCAST_WIFI_RATES_H

#include <optional>
#include <string>

namespace ns3::hopcast
{

/** ns-3's name for the mode of 802.11b or g that has this rate in b/s, if there is one. */
std::optional<std::string> GetWifiMode(double rate);

/** Whether it is a rate of 802.11g. */
bool IsOfdm(double rate);

/** Whether both are rates of 802.11b, or both of 802.11g. */
bool AreOfOneStandard(double rate, double other);

} // namespace ns3::hopcast

#endif
