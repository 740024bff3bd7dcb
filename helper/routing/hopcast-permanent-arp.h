// SPDX-License-Identifier: GPL-2.0-only
/* ARP caches that are filled beforehand, so that no packet waits for ARP or is lost to it. */
#ifndef HOPCAST_PERMANENT_ARP_H
#define HOPCAST_PERMANENT_ARP_H

#include "ns3/node.h"

namespace ns3::hopcast
{

/**
 * Gives the node the link address of every node on its channels that has an IPv4 address by now.
 * The entries replace those of NeighborCacheHelper, from which AODV gets no link feedback.
 */
void FillArpCaches(Ptr<Node> node);

} // namespace ns3::hopcast

#endif
