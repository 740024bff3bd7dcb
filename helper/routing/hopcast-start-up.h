// SPDX-License-Identifier: GPL-2.0-only
/* What a node under one of ns-3's protocols needs once its stack and addresses are there. */
#ifndef HOPCAST_START_UP_H
#define HOPCAST_START_UP_H

#include "ns3/ipv4-routing-helper.h"
#include "ns3/node.h"

#include <functional>
#include <memory>

namespace ns3::hopcast
{

using HelperMaker = std::function<std::unique_ptr<Ipv4RoutingHelper>()>;
using StartUp = std::function<void(Ptr<Node>)>;

/** Gives each node the protocol of a fresh helper, and the start-up as the simulation begins. */
std::unique_ptr<Ipv4RoutingHelper> WithStartUp(HelperMaker make, StartUp startUp);

/**
 * After ns-3.48, IP answers a packet that overflows AODV's queue with "network unreachable". At
 * the source that message joins the queue and pushes out the next packet, without end.
 */
void DropUnreachablesToSelf(Ptr<Node> node);

} // namespace ns3::hopcast

#endif
