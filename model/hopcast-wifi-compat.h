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

} // namespace ns3::hopcast

#endif
