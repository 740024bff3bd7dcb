// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-refusal-watch.h"

#include "hopcast-stock-applications.h"

#include "ns3/hopcast-datagram.h"
#include "ns3/hopcast-protocols.h"
#include "ns3/hopcast-routing-protocol.h"
#include "ns3/inet-socket-address.h"
#include "ns3/ipv4-list-routing.h"
#include "ns3/ipv4-routing-helper.h"

#include <algorithm>
#include <utility>

namespace ns3::hopcast
{

namespace
{

constexpr Socket::SocketErrno NO_ROUTE = Socket::ERROR_NOROUTETOHOST;

/**
 * Reports what finds no route. It either comes last in the node's list of protocols, or holds the
 * node's only protocol. It is a list itself, so that ns-3's helpers still find what it holds.
 */
class RouteOutputTap : public Ipv4ListRouting
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId type = TypeId("ns3::hopcast::RouteOutputTap")
                                 .SetParent<Ipv4ListRouting>()
                                 .SetGroupName("Hopcast")
                                 .AddTraceSource("NoRoute",
                                                 "RouteOutput has given no route",
                                                 MakeTraceSourceAccessor(&RouteOutputTap::m_trace),
                                                 "ns3::hopcast::RoutingProtocol::NoRouteCallback");
        return type;
    }

    /** The node's own, which is made if need be. */
    static Ptr<RouteOutputTap> Of(Ipv4& ipv4)
    {
        Ptr<Ipv4RoutingProtocol> top = ipv4.GetRoutingProtocol();
        if (auto known = Ipv4RoutingHelper::GetRouting<RouteOutputTap>(top))
        {
            return known;
        }
        auto tap = CreateObject<RouteOutputTap>();
        if (auto list = DynamicCast<Ipv4ListRouting>(top))
        {
            list->AddRoutingProtocol(tap, INT16_MIN);
            return tap;
        }
        tap->m_protocol = PeekPointer(top);
        tap->AddRoutingProtocol(top, 0);
        if (top->GetObject<Node>()) // so that GetRoutingProtocol()->GetObject<T>() still finds it
        {
            top->AggregateObject(tap);
        }
        ipv4.SetRoutingProtocol(tap);
        return tap;
    }

    // What it holds has been told already, and must not be told twice.
    void SetIpv4(Ptr<Ipv4>) override
    {
    }

    Ptr<Ipv4Route> RouteOutput(Ptr<Packet> packet,
                               const Ipv4Header& header,
                               Ptr<NetDevice> device,
                               Socket::SocketErrno& error) override
    {
        auto route = m_protocol ? m_protocol->RouteOutput(packet, header, device, error) : nullptr;
        if (!route)
        {
            error = NO_ROUTE;
            m_trace(packet, header);
        }
        return route;
    }

    bool RouteInput(Ptr<const Packet> packet,
                    const Ipv4Header& header,
                    Ptr<const NetDevice> device,
                    RouteInputArgument<UnicastForwardCallback> forward,
                    RouteInputArgument<MulticastForwardCallback> toGroup,
                    RouteInputArgument<LocalDeliverCallback> deliver,
                    RouteInputArgument<ErrorCallback> drop) override
    {
        return m_protocol &&
               m_protocol->RouteInput(packet, header, device, forward, toGroup, deliver, drop);
    }

    void PrintRoutingTable(Ptr<OutputStreamWrapper> stream, Time::Unit unit) const override
    {
        if (m_protocol)
        {
            m_protocol->PrintRoutingTable(stream, unit);
        }
    }

  private:
    // The node starts what it holds, and the two are aggregates of each other.
    void DoInitialize() override
    {
    }

    Ipv4RoutingProtocol* m_protocol{nullptr};
    TracedCallback<Ptr<const Packet>, const Ipv4Header&> m_trace;
};

/** As AODV, which holds a packet back instead. */
bool
NeverRefusesWhileUp(const Ipv4RoutingProtocol& protocol)
{
    return std::any_of(GetProtocols().begin(), GetProtocols().end(), [&](const ProtocolInfo& info) {
        return info.type == protocol.GetInstanceTypeId() && !info.isForeign && info.routesUnicast &&
               !info.refusesWithoutRoute;
    });
}

bool
HasJustRefused(const Ptr<Socket>& socket)
{
    return socket->GetErrno() == NO_ROUTE;
}

} // namespace

// Until the run starts, a script finds its protocol where it has put it.
RefusalWatch::RefusalWatch(Ptr<Node> node, Listener listener)
    : m_node(node),
      m_listener(std::move(listener))
{
    Ptr<Ipv4RoutingProtocol> top = node->GetObject<Ipv4>()->GetRoutingProtocol();
    bool staysOnTop = DynamicCast<RoutingProtocol>(top) || DynamicCast<Ipv4ListRouting>(top);
    staysOnTop ? Listen() : Later(&RefusalWatch::Listen);
}

void
RefusalWatch::Later(void (RefusalWatch::*action)())
{
    ScheduleCall(Time(), [this, action, alive = std::weak_ptr(m_isAlive)] {
        if (!alive.expired())
        {
            (this->*action)();
        }
    });
}

void
RefusalWatch::Listen()
{
    auto ipv4 = m_node->GetObject<Ipv4>();
    Ptr<Ipv4RoutingProtocol> top = ipv4->GetRoutingProtocol();
    auto note = MakeCallback(&RefusalWatch::NoteNoRoute, this);
    if (DynamicCast<RoutingProtocol>(top))
    {
        m_connections.Add(top, "NoRoute", note);
    }
    else if (top && !NeverRefusesWhileUp(*top))
    {
        m_connections.Add(RouteOutputTap::Of(*ipv4), "NoRoute", note);
    }
}

void
RefusalWatch::Ignore(uint64_t uid)
{
    m_ignoredUid = uid;
}

void
RefusalWatch::NoteReported()
{
    TakeRefuser();
}

void
RefusalWatch::SetAnsweringPort(uint16_t port)
{
    m_answeringPort = port;
}

// NetAnim asks without naming a protocol. IP asks with a source, for a packet that UDP has sent.
void
RefusalWatch::NoteNoRoute(Ptr<const Packet> packet, const Ipv4Header& header)
{
    if (!packet || header.GetProtocol() != IP_PROTOCOL_UDP ||
        header.GetSource() != Ipv4Header().GetSource())
    {
        return;
    }
    Settle();
    if (packet->GetUid() != m_ignoredUid)
    {
        m_pending = {header.GetDestination(), packet->GetSize(), m_answeringPort};
        Later(&RefusalWatch::Settle);
    }
}

// A socket keeps its last error. To Listen is one that harms nothing, and makes room for the next.
Ptr<Socket>
RefusalWatch::TakeRefuser()
{
    auto found = std::find_if(m_sockets.begin(), m_sockets.end(), HasJustRefused);
    if (found == m_sockets.end())
    {
        m_sockets = GetUdpSockets(*m_node);
        found = std::find_if(m_sockets.begin(), m_sockets.end(), HasJustRefused);
    }
    if (found == m_sockets.end())
    {
        return nullptr;
    }
    (*found)->Listen();
    return *found;
}

// A server that answers and then finds no more to read has another error by now.
void
RefusalWatch::Settle()
{
    std::optional<Refusal> refusal = std::exchange(m_pending, std::nullopt);
    if (!refusal)
    {
        return;
    }
    if (Address peer; (refusal->socket = TakeRefuser()))
    {
        refusal->localPort = GetLocalPort(*refusal->socket);
        if (refusal->socket->GetPeerName(peer) == 0 && InetSocketAddress::IsMatchingType(peer) &&
            InetSocketAddress::ConvertFrom(peer).GetIpv4() == refusal->to)
        {
            refusal->port = InetSocketAddress::ConvertFrom(peer).GetPort();
        }
    }
    m_listener(*refusal);
}

std::optional<std::string>
RefusalWatch::FindUnseen()
{
    Settle();
    for (const Ptr<Socket>& socket : GetUdpSockets(*m_node))
    {
        if (socket->GetErrno() == Socket::ERROR_MSGSIZE)
        {
            return "packets that are too large for UDP";
        }
        if (HasJustRefused(socket) && !hc_is_neighbour_port(GetLocalPort(*socket)))
        {
            return "packets while its interface was down. To have them counted, put the routing "
                   "protocol in an Ipv4ListRouting";
        }
    }
    return std::nullopt;
}

} // namespace ns3::hopcast
