// SPDX-License-Identifier: GPL-2.0-only
/* What differs between ns-3 releases in WiFi, whose headers are too slow for hopcast-compat.h. */
#ifndef HOPCAST_WIFI_COMPAT_H
#define HOPCAST_WIFI_COMPAT_H

#include "ns3/adhoc-wifi-mac.h"
#include "ns3/wifi-mac-queue.h"

#include <type_traits>

namespace ns3::hopcast
{

/** WifiMpdu, which was WifiMacQueueItem before 3.37. */
using Mpdu = std::decay_t<decltype(*std::declval<const WifiMacQueue&>().Peek())>;

namespace detail
{
template <typename Standard>
constexpr auto
GetHtStandard(int) -> decltype(Standard::WIFI_STANDARD_80211n)
{
    return Standard::WIFI_STANDARD_80211n;
}

template <typename Standard>
constexpr Standard
GetHtStandard(...)
{
    return Standard::WIFI_STANDARD_80211n_5GHZ;
}
} // namespace detail

/** 802.11n, whose name has its band in 3.35. */
constexpr WifiStandard HT_STANDARD = detail::GetHtStandard<WifiStandard>(0);

} // namespace ns3::hopcast

#endif
