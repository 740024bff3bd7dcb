// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-foreign-unicast.h"

#include "ns3/arp-cache.h"
#include "ns3/hopcast-compat.h"
#include "ns3/ipv4-interface.h"

namespace ns3::hopcast
{

// A list's static routing takes the whole subnet to be one hop away, and names no gateway.
Ipv4Address
ForeignUnicast::GetNextHop(Ipv4Address self, Ipv4Address destination) const
{
    if (access.getNextHop)
    {
        return access.getNextHop(self, destination);
    }
    Ipv4Header header;
    header.SetDestination(destination);
    Socket::SocketErrno ignored;
    Ptr<Ipv4Route> route = protocol->RouteOutput(Create<Packet>(), header, nullptr, ignored);
    return route && !route->GetGateway().IsLocalhost() ? route->GetGateway()
                                                       : Ipv4Address::GetZero();
}

void
ForeignUnicast::VisitRoutes(hc_route_visitor* visit, void* visitor) const
{
    for (const hc_route& route : access.getRoutes ? access.getRoutes() : std::vector<hc_route>())
    {
        visit(visitor, &route);
    }
}

void
ForeignUnicast::SendWhenReady(Ipv4Address destination, const std::function<void()>& send) const
{
    if (access.isReady && !access.isReady())
    {
        ScheduleCall(Time(), [this, destination, send] { SendWhenReady(destination, send); });
        return;
    }
    if (access.beforeSending)
    {
        access.beforeSending(destination);
    }
    send();
}

void
ForeignUnicast::Introduce(const IpPath& ip, hc_hop neighbour)
{
    constexpr int64_t RENEWALS_IN_A_TIMEOUT = 8;
    Ptr<ArpCache> cache = ip.interface->GetArpCache();
    auto& [told, next] = introduced[neighbour.address];
    if (cache && (told != neighbour.link_address || next <= Now()))
    {
        told = neighbour.link_address;
        next = Now() + cache->GetAliveTimeout() / RENEWALS_IN_A_TIMEOUT;
        ip.FillArpCache(neighbour);
    }
}

} // namespace ns3::hopcast
