// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_STATIC_ROUTES_H
#define HOPCAST_STATIC_ROUTES_H

#include "ns3/ipv4-static-routing.h"

namespace ns3::hopcast
{

/** Other than the route that IP makes for the interface's subnet. */
bool HasRouteOver(const Ipv4StaticRouting& routing,
                  uint32_t interface,
                  const Ipv4InterfaceAddress& own);
/** Whether it is a list with ns-3's Ipv4GlobalRouting in it. */
bool HasGlobalRouting(Ptr<Ipv4RoutingProtocol> routing);

/** Aborts if a list has a static route to the ad hoc subnet before a protocol that finds routes. */
void CheckStaticRoutingComesLast(Ptr<Ipv4RoutingProtocol> routing, const Ipv4InterfaceAddress& own);

} // namespace ns3::hopcast

#endif
