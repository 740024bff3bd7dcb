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

// A list asks its protocols in the order in which it numbers them.
void
CheckStaticRoutingComesLast(Ptr<Ipv4RoutingProtocol> routing, const Ipv4InterfaceAddress& own)
{
    auto list = DynamicCast<Ipv4ListRouting>(routing);
    bool isTaken = false;
    for (uint32_t i = 0; list && i < list->GetNRoutingProtocols(); i++)
    {
        int16_t priority = 0;
        Ptr<Ipv4RoutingProtocol> protocol = list->GetRoutingProtocol(i, priority);
        auto table = DynamicCast<Ipv4StaticRouting>(protocol);
        NS_ABORT_MSG_IF(isTaken && !table && !IsOfType(*protocol, "ns3::Ipv4GlobalRouting"),
                        "Static routing comes before "
                            << protocol->GetInstanceTypeId().GetName() << " in the list of "
                            << own.GetLocal()
                            << ", and would take all packets for the ad hoc subnet as if it were "
                            << "one hop away. In Ipv4ListRoutingHelper::Add, give the ad hoc "
                            << "protocol a higher priority than Ipv4StaticRoutingHelper.");
        for (uint32_t j = 0; table && j < table->GetNRoutes(); j++)
        {
            Ipv4RoutingTableEntry route = table->GetRoute(j);
            isTaken = isTaken ||
                      (!route.IsHost() &&
                       route.GetDestNetworkMask().IsMatch(route.GetDestNetwork(), own.GetLocal()));
        }
    }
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
