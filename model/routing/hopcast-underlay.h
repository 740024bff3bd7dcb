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
    /** `headerRoom` is what the multicast protocol adds to each group packet on the air. */
    Underlay(Ptr<Node> node, Ptr<Ipv4RoutingProtocol> unicast, CoreNode& core, uint32_t headerRoom);
    Underlay(const Underlay&) = delete;
    Underlay& operator=(const Underlay&) = delete;

    void SendRouted(Ipv4Address to, Ptr<Packet> message);
    /** False if the unicast protocol refuses it for want of a route. */
    bool Tunnel(const Datagram& datagram, Ipv4Address to);

    /** 0.0.0.0 without a route. Asking counts as using the route, which keeps it alive. */
    Ipv4Address GetNextHop(Ipv4Address destination) const;

    /** The pieces of a group datagram: the same at its source and at the end of a tunnel. */
    std::vector<Datagram> Fragment(const Datagram& datagram) const;

    /** OLSR and hopcast's own protocols let their routes be seen; AODV, DSDV and DSR do not. */
    void VisitRoutes(hc_route_visitor* visit, void* visitor) const;
    bool VisitNeighbours(bool withLinks, hc_neighbour_visitor* visit, void* visitor) const;

  private:
    Ptr<Socket> Listen(uint16_t port, void (Underlay::*receive)(Ptr<Socket>));
    void ReceiveRouted(Ptr<Socket> socket);
    void ReceiveTunnelled(Ptr<Socket> socket);

    Ptr<Node> m_node;
    Ptr<Ipv4RoutingProtocol> m_unicast;
    CoreNode& m_core;
    uint32_t m_headerRoom;
    Ptr<Socket> m_routedSocket;
    Ptr<Socket> m_tunnelSocket;
    uint8_t m_ownPriority{0}; //!< under OLSR
};

} // namespace ns3::hopcast

#endif
