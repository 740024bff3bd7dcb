// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_LIST_FRONT_H
#define HOPCAST_LIST_FRONT_H

#include "ns3/ipv4-routing-protocol.h"

#include <functional>

namespace ns3::hopcast
{

/** True if it has dealt with the packet. */
using PacketTaker = std::function<bool(Ptr<const Packet>,
                                       const Ipv4Header&,
                                       uint32_t interface,
                                       const Ipv4RoutingProtocol::UnicastForwardCallback&,
                                       const Ipv4RoutingProtocol::MulticastForwardCallback&,
                                       const Ipv4RoutingProtocol::LocalDeliverCallback&)>;

/**
 * An Ipv4ListRouting delivers what is for its own node before it asks any protocol. If the node's
 * routing is such a list, this has the taker asked first. To a script it stays the same list.
 */
void SeeBeforeList(Ptr<Ipv4> ipv4, PacketTaker taker);

} // namespace ns3::hopcast

#endif
