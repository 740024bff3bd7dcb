// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_UNDERLAY_H
#define HOPCAST_UNDERLAY_H

#include "ns3/hopcast-core-node.h"
#include "ns3/hopcast-unicast-access.h"
#include "ns3/ipv4-routing-protocol.h"
#include "ns3/socket.h"

namespace ns3::hopcast
{

/** Reaches the unicast protocol under a multicast one through sockets and its routes. */
class Underlay : public CoreNode::Below
{
  public:
    /** `headerRoom` is what the multicast protocol adds to each group packet on the air. */
    Underlay(Ptr<Node> node,
             Ptr<Ipv4RoutingProtocol> unicast,
             UnicastAccess access,
             CoreNode& core,
             uint32_t headerRoom);
    Underlay(const Underlay&) = delete;
    Underlay& operator=(const Underlay&) = delete;

    void SendRouted(Ipv4Address to, Ptr<Packet> message) override;
    bool Tunnel(const Datagram& datagram, Ipv4Address to) override;
    Ipv4Address GetNextHop(Ipv4Address destination) const override;
    void VisitRoutes(hc_route_visitor* visit, void* visitor) const override;
    bool VisitNeighbours(bool withLinks, hc_neighbour_visitor* visit, void* visitor) const override;

    const UnicastAccess& GetAccess() const;

    /** The pieces of a group datagram: the same at its source and at the end of a tunnel. */
    std::vector<Datagram> Fragment(const Datagram& datagram) const;

  private:
    Ptr<Socket> Listen(uint16_t port, void (Underlay::*receive)(Ptr<Socket>));
    void ReceiveRouted(Ptr<Socket> socket);
    void ReceiveTunnelled(Ptr<Socket> socket);

    Ptr<Node> m_node;
    Ptr<Ipv4RoutingProtocol> m_unicast;
    UnicastAccess m_access;
    CoreNode& m_core;
    uint32_t m_headerRoom;
    Ptr<Socket> m_routedSocket;
    Ptr<Socket> m_tunnelSocket;
};

} // namespace ns3::hopcast

#endif
