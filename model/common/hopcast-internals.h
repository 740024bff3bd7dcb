// SPDX-License-Identifier: GPL-2.0-only
/*
 * What ns-3 keeps private and has no accessor for. A release that renames one of these members
 * does not compile with hopcast, so nothing can go wrong without a word.
 */
#ifndef HOPCAST_INTERNALS_H
#define HOPCAST_INTERNALS_H

#include "ns3/ipv4-l3-protocol.h"
#include "ns3/mac48-address.h"
#include "ns3/node.h"

namespace ns3
{
class TrafficControlLayer;
class WifiPhy;
} // namespace ns3

namespace ns3::hopcast::internals
{

/** Whether a trace's sink, a raw socket or IP's own duplicate detection sees what comes in. */
bool IsInputWatched(const Ipv4L3Protocol& ipv4);
/** Whether a trace's sink or the duplicate detection sees what goes out. */
bool IsOutputWatched(const Ipv4L3Protocol& ipv4);

/** The handlers that get the device's IPv4 packets, without the promiscuous ones. */
size_t CountIpHandlers(const Node& node, const NetDevice& device);
size_t CountIpHandlers(const TrafficControlLayer& layer, const NetDevice& device);

/** The identification that IP would give its next packet of this kind. It counts as used. */
uint16_t TakeIdentification(Ipv4L3Protocol& ipv4, const Ipv4Header& header);

double GetNoiseFigureDb(const WifiPhy& phy);

} // namespace ns3::hopcast::internals

#endif
