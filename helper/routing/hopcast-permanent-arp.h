// SPDX-License-Identifier: GPL-2.0-only
/* ARP that costs nothing, so that no packet waits for it or is lost to it. */
#ifndef HOPCAST_PERMANENT_ARP_H
#define HOPCAST_PERMANENT_ARP_H

#include "ns3/node.h"

namespace ns3::hopcast
{

/**
 * From now on, the node knows the link address of every node on its channels without asking.
 *
 * It gets a permanent ARP entry as it first hears from an address or sends to it, so its cache
 * holds only the nodes that it deals with. The entries replace those of NeighborCacheHelper, from
 * which AODV gets no link feedback. The node must have its Internet stack.
 */
void FillArpCaches(Ptr<Node> node);

} // namespace ns3::hopcast

#endif
