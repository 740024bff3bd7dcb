// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-underlay.h"

#include "hopcast-routing-protocol.h"

#include "ns3/dsr-routing.h"
#include "ns3/inet-socket-address.h"
#include "ns3/ipv4-routing-helper.h"
#include "ns3/olsr-routing-protocol.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/udp-socket-factory.h"

namespace ns3::hopcast
{

namespace
{

/** What is left of it on arrival tells how far a routed message has come. */
constexpr uint8_t ROUTED_TTL = 64;

/** OLSR's willingness runs from 0 to 7 with 3 as its default, SMF's priority to 127 with 64. */
uint8_t
ToPriority(uint8_t willingness)
{
    constexpr uint8_t priorities[] = {0, 21, 43, 64, 80, 96, 112, 127};
    return priorities[std::min<size_t>(willingness, std::size(priorities) - 1)];
}

uint8_t
GetWillingness(Ptr<olsr::RoutingProtocol> olsr)
{
    static const std::map<std::string, uint8_t> names{{"never", 0},
                                                      {"low", 1},
                                                      {"default", 3},
                                                      {"high", 6},
                                                      {"always", 7}};
    StringValue name;
    olsr->GetAttribute("Willingness", name);
    return names.at(name.Get());
}

Ipv4Address
GetDsrNextHop(Ptr<dsr::DsrRouting> dsr, Ipv4Address self, Ipv4Address destination)
{
    dsr::DsrRouteCacheEntry entry;
    if (!dsr->GetRouteCache() || !dsr->LookupRoute(destination, entry))
    {
        return Ipv4Address::GetZero();
    }
    std::vector<Ipv4Address> path = entry.GetVector();
    if (dsr->IsLinkCache())
    {
        dsr->UseExtends(path);
    }
    return dsr->SearchNextHop(self, path);
}

} // namespace

Underlay::Underlay(Ptr<Node> node,
                   Ptr<Ipv4RoutingProtocol> unicast,
                   CoreNode& core,
                   uint32_t headerRoom)
    : m_node(node),
      m_unicast(unicast),
      m_core(core),
      m_headerRoom(headerRoom),
      m_routedSocket(Listen(ROUTED_PORT, &Underlay::ReceiveRouted)),
      m_tunnelSocket(Listen(TUNNEL_PORT, &Underlay::ReceiveTunnelled))
{
    m_routedSocket->SetIpTtl(ROUTED_TTL);
    m_routedSocket->SetIpRecvTtl(true);
    if (auto olsr = Ipv4RoutingHelper::GetRouting<olsr::RoutingProtocol>(unicast))
    {
        m_ownPriority = ToPriority(GetWillingness(olsr));
    }
}

Ptr<Socket>
Underlay::Listen(uint16_t port, void (Underlay::*receive)(Ptr<Socket>))
{
    Ptr<Socket> socket = Socket::CreateSocket(m_node, UdpSocketFactory::GetTypeId());
    int status = socket->Bind(InetSocketAddress(Ipv4Address::GetAny(), port));
    NS_ABORT_MSG_IF(status != 0, "hopcast needs UDP port " << port << ", which is taken.");
    socket->SetRecvCallback(MakeCallback(receive, this));
    return socket;
}

void
Underlay::SendRouted(Ipv4Address to, Ptr<Packet> message)
{
    auto dsr = m_node->GetObject<dsr::DsrRouting>();
    if (dsr && !dsr->GetRouteCache()) // it starts later in this same instant
    {
        Simulator::ScheduleNow(&Underlay::SendRouted, this, to, message);
        return;
    }
    m_routedSocket->SendTo(message, 0, InetSocketAddress(to, ROUTED_PORT));
}

// A datagram goes whole, in place of its first fragment. The buffers of AODV, DSDV and DSR would
// take its other fragments, which have the same UID, for duplicates.
bool
Underlay::Tunnel(const Datagram& datagram, Ipv4Address to)
{
    Ipv4Header header = datagram.header;
    if (datagram.wholePayload && header.GetFragmentOffset() != 0)
    {
        return true;
    }
    Ptr<Packet> packet = (datagram.wholePayload ? datagram.wholePayload : datagram.payload)->Copy();
    if (datagram.wholePayload)
    {
        header.SetLastFragment();
        header.SetPayloadSize(packet->GetSize());
    }
    packet->AddHeader(header);
    return m_tunnelSocket->SendTo(packet, 0, InetSocketAddress(to, TUNNEL_PORT)) >= 0;
}

void
Underlay::ReceiveRouted(Ptr<Socket> socket)
{
    Address origin;
    Ptr<Packet> message = socket->RecvFrom(origin);
    SocketIpTtlTag ttl;
    bool hasTtl = message->RemovePacketTag(ttl) && ttl.GetTtl() <= ROUTED_TTL &&
                  !m_node->GetObject<dsr::DsrRouting>(); // which makes a new IP header at each hop
    if (m_core.IsRunning())
    {
        m_core.ReceiveRouted(InetSocketAddress::ConvertFrom(origin).GetIpv4(),
                             hasTtl ? ROUTED_TTL - ttl.GetTtl() + 1 : 0,
                             message);
    }
}

void
Underlay::ReceiveTunnelled(Ptr<Socket> socket)
{
    Ptr<Packet> packet = socket->Recv();
    if (!m_core.IsRunning() || packet->GetSize() < Ipv4Header().GetSerializedSize())
    {
        return;
    }
    for (const Datagram& fragment : Fragment(Datagram::FromPacket(packet)))
    {
        m_core.ReceiveTunnelled(fragment);
    }
}

std::vector<Datagram>
Underlay::Fragment(const Datagram& datagram) const
{
    auto ipv4 = m_node->GetObject<Ipv4>();
    return datagram.Fragment(ipv4->GetMtu(ipv4->GetInterfaceForAddress(m_core.GetAddress())) -
                             m_headerRoom);
}

Ipv4Address
Underlay::GetNextHop(Ipv4Address destination) const
{
    if (auto dsr = m_node->GetObject<dsr::DsrRouting>())
    {
        return GetDsrNextHop(dsr, m_core.GetAddress(), destination);
    }
    if (auto ours = Ipv4RoutingHelper::GetRouting<RoutingProtocol>(m_unicast))
    {
        return ours->UseRoute(destination); // RouteOutput would answer with the loopback device
    }
    Ipv4Header header;
    header.SetDestination(destination);
    Socket::SocketErrno ignored;
    Ptr<Ipv4Route> route = m_unicast->RouteOutput(Create<Packet>(), header, nullptr, ignored);
    if (!route || route->GetGateway().IsLocalhost())
    {
        return Ipv4Address::GetZero();
    }
    // A list's static routing takes the whole subnet to be one hop away, and names no gateway.
    return route->GetGateway();
}

void
Underlay::VisitRoutes(hc_route_visitor* visit, void* visitor) const
{
    if (auto olsr = Ipv4RoutingHelper::GetRouting<olsr::RoutingProtocol>(m_unicast))
    {
        for (const olsr::RoutingTableEntry& entry : olsr->GetRoutingTableEntries())
        {
            hc_route route{HC_NO_ADDRESS,
                           entry.destAddr.Get(),
                           entry.nextAddr.Get(),
                           entry.distance,
                           HC_NEVER,
                           0};
            visit(visitor, &route);
        }
    }
    else if (auto ours = Ipv4RoutingHelper::GetRouting<RoutingProtocol>(m_unicast))
    {
        for (const hc_route& route : ours->GetRoutes())
        {
            if (route.source == HC_NO_ADDRESS || route.source == m_core.GetAddress().Get())
            {
                visit(visitor, &route);
            }
        }
    }
}

bool
Underlay::VisitNeighbours(bool withLinks, hc_neighbour_visitor* visit, void* visitor) const
{
    auto olsr = Ipv4RoutingHelper::GetRouting<olsr::RoutingProtocol>(m_unicast);
    if (!olsr)
    {
        return false;
    }
    hc_sensed_neighbour self{m_core.GetAddress().Get(), m_ownPriority, false, nullptr, 0};
    visit(visitor, &self);

    std::map<Ipv4Address, std::vector<hc_addr>> links;
    for (size_t i = 0; withLinks && i < olsr->GetTwoHopNeighbors().size(); i++)
    {
        const olsr::TwoHopNeighborTuple& link = olsr->GetTwoHopNeighbors()[i];
        links[link.neighborMainAddr].push_back(link.twoHopNeighborAddr.Get());
    }
    const olsr::MprSelectorSet& selectors = olsr->GetMprSelectors();
    for (const olsr::NeighborTuple& tuple : olsr->GetNeighbors())
    {
        if (tuple.status == olsr::NeighborTuple::STATUS_SYM)
        {
            auto isIt = [&tuple](auto& selector) {
                return selector.mainAddr == tuple.neighborMainAddr;
            };
            const std::vector<hc_addr>& beyond = links[tuple.neighborMainAddr];
            hc_sensed_neighbour neighbour{tuple.neighborMainAddr.Get(),
                                          ToPriority(tuple.willingness),
                                          std::any_of(selectors.begin(), selectors.end(), isIt),
                                          beyond.data(),
                                          beyond.size()};
            visit(visitor, &neighbour);
        }
    }
    return true;
}

} // namespace ns3::hopcast
