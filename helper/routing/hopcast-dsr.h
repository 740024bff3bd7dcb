// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_DSR_H
#define HOPCAST_DSR_H

/* ns-3's DSR, which is no Ipv4RoutingProtocol, made to install like one. */
#include "ns3/dsr-helper.h"
#include "ns3/ipv4-routing-helper.h"

#include <memory>

namespace ns3::hopcast
{

/**
 * A helper for the static routing that DSR stands on. DSR itself is installed as the node gets its
 * first address, and group traffic is led past it.
 */
std::unique_ptr<Ipv4RoutingHelper> MakeDsrHelper(const DsrHelper& dsr);

/** The neighbour that has put a broadcast of DSR's on the air, or 0.0.0.0 if it does not say. */
Ipv4Address FindDsrBroadcaster(const Packet& payload, const Ipv4Header& header);

} // namespace ns3::hopcast

#endif
