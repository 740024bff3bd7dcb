// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_FOREIGN_UNICAST_H
#define HOPCAST_FOREIGN_UNICAST_H

#include "ns3/hopcast-ip-path.h"
#include "ns3/hopcast-unicast-access.h"

#include <unordered_map>

namespace ns3::hopcast
{

/** A unicast protocol of ns-3's or a user's, as the stack's multicast layer reaches it. */
class ForeignUnicast
{
  public:
    /** 0.0.0.0 without a route. Asking counts as using the route, which keeps it alive. */
    Ipv4Address GetNextHop(Ipv4Address self, Ipv4Address destination) const;
    void VisitRoutes(hc_route_visitor* visit, void* visitor) const;
    /** Sends a message through the protocol, once that has started. */
    void SendWhenReady(Ipv4Address destination, const std::function<void()>& send) const;
    /** Tells ARP of a neighbour now and then, for the sake of the protocol's packets. */
    void Introduce(const IpPath& ip, hc_hop neighbour);

    Ptr<Ipv4RoutingProtocol> protocol;
    UnicastAccess access;
    /** By neighbour: the link address that ARP was told, and when that is due again. */
    std::unordered_map<hc_addr, std::pair<hc_link_address, Time>> introduced;
};

} // namespace ns3::hopcast

#endif
