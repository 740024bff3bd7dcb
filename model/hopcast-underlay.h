// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_UNDERLAY_H
#define HOPCAST_UNDERLAY_H

#include "ns3/hopcast-core-node.h"
#include "ns3/ipv4-routing-protocol.h"
#include "ns3/socket.h"

namespace ns3::hopcast
{

/** The unicast protocol under a multicast one, as hc_underlay describes it. */
class Underlay
{
  public:
    Underlay(Ptr<Node> node, Ptr<Ipv4RoutingProtocol> unicast, CoreNode& core);
    Underlay(const Underlay&) = delete;
    Underlay& operator=(const Underlay&) = delete;

    void SendRouted(Ipv4Address to, Ptr<Packet> message);
    /** False if the unicast protocol refuses it for want of a route. */
    bool Tunnel(const Datagram& datagram, Ipv4Address to);

    /** OLSR and hopcast's own protocols let their routes be seen; AODV and DSDV do not. */
    void VisitRoutes(hc_route_visitor* visit, void* visitor) const;
    bool VisitNeighbours(bool withLinks, hc_neighbour_visitor* visit, void* visitor) const;

  private:
    Ptr<Socket> Listen(uint16_t port, void (Underlay::*receive)(Ptr<Socket>));
    void ReceiveRouted(Ptr<Socket> socket);
    void ReceiveTunnelled(Ptr<Socket> socket);

    Ptr<Node> m_node;
    Ptr<Ipv4RoutingProtocol> m_unicast;
    CoreNode& m_core;
    Ptr<Socket> m_routedSocket;
    Ptr<Socket> m_tunnelSocket;
    uint8_t m_ownPriority{0}; //!< under OLSR
};

} // namespace ns3::hopcast

#endif
