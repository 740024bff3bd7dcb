// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_WIFI_STAND_IN_H
#define HOPCAST_WIFI_STAND_IN_H

#include "ns3/mac48-address.h"
#include "ns3/net-device.h"
#include "ns3/packet.h"

#include <functional>

namespace ns3::hopcast
{

/** Tells of a frame that has failed, or else expired. The payload may be null. */
using WifiDropReporter = std::function<
    void(Mac48Address to, Ptr<const Packet> payload, uint16_t protocol, bool hasFailed)>;

/**
 * Has one of hopcast's radios answer GetObject<WifiNetDevice>(). ns-3's AODV and its many copies
 * ask for that, and learn of broken links from the trace source DroppedMpdu of its MAC. The
 * stand-in has that source and nothing else.
 */
WifiDropReporter AddWifiStandIn(NetDevice& radio);

} // namespace ns3::hopcast

#endif
