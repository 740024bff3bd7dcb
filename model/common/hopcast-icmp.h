// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_ICMP_H
#define HOPCAST_ICMP_H

#include "ns3/ipv4-header.h"
#include "ns3/packet.h"

namespace ns3::hopcast
{

/**
 * When a group datagram's fragments time out, ns-3 complains to the source. RFC 1122 forbids that,
 * and it would set off a route discovery at every member. The body is as RouteOutput is shown it.
 */
bool IsComplaintAboutAGroup(Ptr<const Packet> body, const Ipv4Header& header);

} // namespace ns3::hopcast

#endif
