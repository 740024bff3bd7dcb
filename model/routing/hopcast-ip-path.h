// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_IP_PATH_H
#define HOPCAST_IP_PATH_H

#include "ns3/hopcast-stack.h"
#include "ns3/ipv4-l3-protocol.h"
#include "ns3/ipv4-route.h"

#include <functional>
#include <tuple>

namespace ns3::hopcast
{

/** Hands a stack's packets to ns-3's IP layer, and its neighbours' link addresses to ARP. */
struct IpPath
{
    /** IP shows its callbacks only with a packet, so they are null until the first has come. */
    template <typename... Callbacks>
    void Keep(const Callbacks&... callbacks)
    {
        if (deliver.IsNull())
        {
            std::tie(forward, forwardToGroup, deliver) = std::tie(callbacks...);
        }
    }

    /** A route over this neighbour, or to a broadcast or group address. */
    Ptr<Ipv4Route> GetRoute(Ipv4Address destination, hc_hop nextHop) const;
    void Send(const Ptr<Packet>& payload, Ipv4Header header, bool isOwn, hc_hop to) const;
    void Drop(const Ptr<Packet>& payload, Ipv4Header header, hc_drop_reason reason) const;
    /** As if the ad hoc interface had received it. */
    void Inject(const Ptr<Packet>& payload, const Ipv4Header& header) const;
    hc_way FindWay(Ipv4Address destination) const;

    void FillArpCache(hc_hop neighbour) const;
    void RemoveFromArpCache(Ipv4Address neighbour) const;

    Ptr<Ipv4L3Protocol> ipv4;
    /** The ad hoc interface, or the last that has served as that. */
    Ptr<Ipv4Interface> interface;
    uint32_t index{0};
    Ipv4Address address;
    /** The route that a packet takes instead of the ad hoc protocol, or null. It may be empty. */
    std::function<Ptr<Ipv4Route>(Ipv4Address)> findStaticRoute;

    Ipv4RoutingProtocol::UnicastForwardCallback forward;
    Ipv4RoutingProtocol::MulticastForwardCallback forwardToGroup;
    Ipv4RoutingProtocol::LocalDeliverCallback deliver;
};

} // namespace ns3::hopcast

#endif
