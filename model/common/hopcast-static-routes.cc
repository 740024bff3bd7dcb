// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-static-routes.h"

#include "hopcast-compat.h"

#include "ns3/ipv4-list-routing.h"
#include "ns3/ipv4-routing-table-entry.h"

namespace ns3::hopcast
{

bool
HasRouteOver(const Ipv4StaticRouting& routing, uint32_t interface, const Ipv4InterfaceAddress& own)
{
    for (uint32_t i = 0; i < routing.GetNRoutes(); i++)
    {
        Ipv4RoutingTableEntry route = routing.GetRoute(i);
        if (route.GetInterface() == interface &&
            (route.IsGateway() || !own.GetMask().IsMatch(route.GetDest(), own.GetLocal())))
        {
            return true;
        }
    }
    return false;
}

// By its name, since its header differs between ns-3's releases.
bool
HasGlobalRouting(Ptr<Ipv4RoutingProtocol> routing)
{
    auto list = DynamicCast<Ipv4ListRouting>(routing);
    for (uint32_t i = 0; list && i < list->GetNRoutingProtocols(); i++)
    {
        if (int16_t priority = 0;
            IsOfType(*list->GetRoutingProtocol(i, priority), "ns3::Ipv4GlobalRouting"))
        {
            return true;
        }
    }
    return false;
}

} // namespace ns3::hopcast
