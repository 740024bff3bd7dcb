// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-routing-protocol.h"

#include "hopcast-hop-header.h"

#include "ns3/boolean.h"
#include "ns3/hopcast-radio-device.h"
#include "ns3/ipv4-routing-helper.h"
#include "ns3/log.h"
#include "ns3/nstime.h"
#include "ns3/simulator.h"
#include "ns3/uinteger.h"

#include <utility>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("HopcastRoutingProtocol");

namespace hopcast
{

NS_OBJECT_ENSURE_REGISTERED(RoutingProtocol);

TypeId
RoutingProtocol::GetTypeId()
{
    static TypeId type =
        TypeId("ns3::hopcast::RoutingProtocol")
            .SetParent<Ipv4RoutingProtocol>()
            .SetGroupName("Hopcast")
            .AddAttribute("Interface",
                          "The index of the ad hoc interface, or 0 to have it found",
                          UintegerValue(0),
                          MakeUintegerAccessor(&RoutingProtocol::m_chosenInterface),
                          MakeUintegerChecker<uint32_t>())
            .AddAttribute("BypassIp",
                          "On hopcast's radios, packets leave out IP while nobody watches it",
                          BooleanValue(true),
                          MakeBooleanAccessor(&RoutingProtocol::m_bypassesIp),
                          MakeBooleanChecker())
            .AddTraceSource("Drop",
                            "A data packet was dropped",
                            MakeTraceSourceAccessor(&RoutingProtocol::m_dropTrace),
                            "ns3::hopcast::RoutingProtocol::DropCallback")
            .AddTraceSource("NoRoute",
                            "RouteOutput has given no route, so a socket refuses its packet",
                            MakeTraceSourceAccessor(&RoutingProtocol::m_noRouteTrace),
                            "ns3::hopcast::RoutingProtocol::NoRouteCallback")
            .AddTraceSource("Event",
                            "Something happened that cannot be seen on the air",
                            MakeTraceSourceAccessor(&RoutingProtocol::m_eventTrace),
                            "ns3::hopcast::RoutingProtocol::EventCallback");
    return type;
}

RoutingProtocol::RoutingProtocol()
    : m_random(CreateObject<UniformRandomVariable>()),
      m_staticRouting(CreateObject<Ipv4StaticRouting>())
{
}

Ptr<Ipv4RoutingProtocol>
RoutingProtocol::GetUnicast() const
{
    return nullptr;
}

Ptr<Ipv4RoutingProtocol>
GetUnicastRouting(Ptr<Ipv4> ipv4)
{
    auto ours = DynamicCast<RoutingProtocol>(ipv4->GetRoutingProtocol());
    return ours && ours->GetUnicast() ? ours->GetUnicast() : ipv4->GetRoutingProtocol();
}

Ptr<Ipv4StaticRouting>
RoutingProtocol::GetStaticRouting() const
{
    auto inList = Ipv4RoutingHelper::GetRouting<Ipv4StaticRouting>(GetUnicastRouting(m_ipv4));
    return inList ? inList : m_staticRouting;
}

std::vector<hc_route>
RoutingProtocol::GetRoutes() const
{
    return m_core && m_core->IsRunning() ? m_core->GetRoutes() : std::vector<hc_route>();
}

void
RoutingProtocol::VisitNeighbours(bool withLinks, hc_neighbour_visitor* visit, void* visitor)
{
    if (m_core && m_core->IsRunning())
    {
        m_core->VisitNeighbours(withLinks, visit, visitor);
    }
}

Ipv4Address
RoutingProtocol::UseRoute(Ipv4Address destination)
{
    return m_core && m_core->IsRunning() ? m_core->GetNextHop(destination) : Ipv4Address::GetZero();
}

void
RoutingProtocol::RetireNeighbour(Ipv4Address address)
{
    m_link->Retire(address);
}

std::optional<uint32_t>
RoutingProtocol::GetChosenInterface() const
{
    return m_chosenInterface != 0 ? std::optional(m_chosenInterface) : std::nullopt;
}

std::vector<uint32_t>
FindRoutedInterfaces(Ptr<Ipv4> ipv4)
{
    auto ours = ipv4->GetObject<RoutingProtocol>();
    std::optional<uint32_t> chosen = ours ? ours->GetChosenInterface() : std::nullopt;
    return chosen && *chosen < ipv4->GetNInterfaces() ? std::vector{*chosen}
                                                      : FindAdHocInterfaces(ipv4);
}

hc_standing
RoutingProtocol::GetStanding(Ipv4Address node) const
{
    return m_core ? m_core->GetStanding(node.Get()) : hc_standing{};
}

void
RoutingProtocol::Pin(bool isPinned)
{
    m_core->Pin(isPinned);
}

// A radio knows its neighbours by other addresses, so only the node's own role can be passed up.
hc_standing
RoutingProtocol::GetStandingBelow(Ipv4Address node) const
{
    Ptr<RadioDevice> radio = m_link->GetRadio();
    return {radio && node == m_address.GetLocal() ? radio->GetRole() : HC_ROLE_NONE, HC_NO_ADDRESS};
}

void
RoutingProtocol::PinBelow(bool isPinned)
{
    if (Ptr<RadioDevice> radio = m_link->GetRadio())
    {
        radio->Pin(isPinned);
    }
}

int64_t
RoutingProtocol::AssignStreams(int64_t stream)
{
    m_random->SetStream(stream);
    return 1;
}

void
RoutingProtocol::SetIpv4(Ptr<Ipv4> ipv4)
{
    m_protocol = FindProtocol(GetInstanceTypeId());
    NS_ABORT_MSG_UNLESS(m_protocol, "Create hopcast's routing protocols through their helpers.");
    auto node = ipv4->GetObject<Node>();
    m_ipv4 = ipv4->GetObject<Ipv4L3Protocol>();
    m_staticRouting->SetIpv4(ipv4);
    m_core = std::make_unique<CoreNode>(node, m_random, static_cast<CoreNode::Output&>(*this));
    m_link = std::make_unique<Link>(m_ipv4, *m_core);
    Simulator::ScheduleWithContext(node->GetId(), Time(), &RoutingProtocol::Begin, this);
}

void
RoutingProtocol::DoDispose()
{
    m_forward.Nullify();
    m_deliver.Nullify();
    m_drop.Nullify();
    m_ownBypass = nullptr;
    m_detour = nullptr;
    m_core.reset();
    m_link.reset();
    m_staticRouting->Dispose();
    m_staticRouting = nullptr;
    m_ipv4 = nullptr;
    Ipv4RoutingProtocol::DoDispose();
}

// Not before the simulation starts, so that attributes can be set until then.
void
RoutingProtocol::Begin()
{
    FixParameters();
    NS_ABORT_MSG_IF(m_chosenInterface >= m_ipv4->GetNInterfaces(),
                    "The attribute Interface is " << m_chosenInterface << ", but node "
                                                  << m_ipv4->GetObject<Node>()->GetId()
                                                  << " has no such interface.");
    FollowInterface();
}

void
RoutingProtocol::FollowInterface()
{
    if (!AreParametersFixed())
    {
        return;
    }
    if (m_core->IsBusy())
    {
        Simulator::ScheduleNow(&RoutingProtocol::FollowInterface, this);
        return;
    }
    if (m_detour)
    {
        m_detour->NoteInterfaces();
    }
    auto interface = m_chosenInterface != 0 ? m_chosenInterface : FindAdHocInterface(m_ipv4);
    bool isUsable = interface && m_ipv4->IsUp(*interface) && m_ipv4->GetNAddresses(*interface) > 0;
    if (m_core->IsRunning())
    {
        if (isUsable && interface == m_interface && m_ipv4->GetAddress(*interface, 0) == m_address)
        {
            return;
        }
        m_core->Stop();
        m_link->Close();
        if (Ptr<Bypass> bypass = std::exchange(m_ownBypass, nullptr))
        {
            bypass->SetReceiver(nullptr, 0);
        }
    }
    m_interface = interface;
    if (isUsable)
    {
        m_address = m_ipv4->GetAddress(*interface, 0);
        CheckDevice(m_ipv4->GetNetDevice(*interface));
        OpenLink();
        StartCore();
    }
}

void
RoutingProtocol::StartCore()
{
    StartCoreOver(nullptr);
}

void
RoutingProtocol::StartCoreOver(CoreNode::Below* underlay)
{
    m_core->Start(m_protocol, GetParameters(), m_address.GetLocal(), underlay);
}

const hc_protocol_info&
RoutingProtocol::GetInfo() const
{
    return *hc_protocol_describe(m_protocol);
}

void
RoutingProtocol::NotifyInterfaceUp(uint32_t interface)
{
    m_staticRouting->NotifyInterfaceUp(interface);
    FollowInterface();
}

void
RoutingProtocol::NotifyInterfaceDown(uint32_t interface)
{
    m_staticRouting->NotifyInterfaceDown(interface);
    FollowInterface();
}

void
RoutingProtocol::NotifyAddAddress(uint32_t interface, Ipv4InterfaceAddress address)
{
    m_staticRouting->NotifyAddAddress(interface, address);
    FollowInterface();
}

void
RoutingProtocol::NotifyRemoveAddress(uint32_t interface, Ipv4InterfaceAddress address)
{
    m_staticRouting->NotifyRemoveAddress(interface, address);
    FollowInterface();
}

// IP's own route to the ad hoc subnet says that all of it is one hop away, and must not be used.
Ptr<Ipv4Route>
RoutingProtocol::FindStaticRoute(const Ipv4Header& header, Ptr<NetDevice> device) const
{
    if (m_core->IsRunning())
    {
        bool isElsewhere = device && device != m_ipv4->GetNetDevice(*m_interface);
        bool isInSubnet =
            m_address.GetMask().IsMatch(header.GetDestination(), m_address.GetLocal());
        if (!isElsewhere && (isInSubnet || header.GetDestination().IsMulticast()))
        {
            return nullptr;
        }
    }
    Socket::SocketErrno ignored;
    Ptr<Ipv4Route> route = GetStaticRouting()->RouteOutput(nullptr, header, device, ignored);
    if (route)
    {
        m_link->ExpectOtherTraffic();
    }
    return route;
}

Ptr<Ipv4Route>
RoutingProtocol::GetLoopbackRoute(Ipv4Address destination) const
{
    auto route = Create<Ipv4Route>();
    route->SetSource(m_address.GetLocal());
    route->SetDestination(destination);
    route->SetGateway(Ipv4Address::GetLoopback());
    route->SetOutputDevice(m_ipv4->GetNetDevice(LOOPBACK));
    return route;
}

Ptr<Ipv4Route>
RoutingProtocol::Refuse(Ptr<const Packet> packet,
                        const Ipv4Header& header,
                        Socket::SocketErrno& error) const
{
    error = Socket::ERROR_NOROUTETOHOST;
    m_noRouteTrace(packet, header);
    return nullptr;
}

Ptr<Ipv4Route>
RoutingProtocol::RouteOutput(Ptr<Packet> packet,
                             const Ipv4Header& header,
                             Ptr<NetDevice> device,
                             Socket::SocketErrno& error)
{
    Ipv4Address destination = header.GetDestination();
    error = Socket::ERROR_NOTERROR;
    if (auto route = FindStaticRoute(header, device))
    {
        return route;
    }
    if (!m_core->IsRunning() || (device && device != m_ipv4->GetNetDevice(*m_interface)))
    {
        return Refuse(packet, header, error);
    }
    if (!m_ipv4->IsUnicast(destination))
    {
        return m_link->GetRoute(destination, destination);
    }
    return GetLoopbackRoute(destination);
}

bool
RoutingProtocol::RouteInput(Ptr<const Packet> packet,
                            const Ipv4Header& header,
                            Ptr<const NetDevice> device,
                            RouteInputArgument<UnicastForwardCallback> forward,
                            RouteInputArgument<MulticastForwardCallback>,
                            RouteInputArgument<LocalDeliverCallback> deliver,
                            RouteInputArgument<ErrorCallback> drop)
{
    uint32_t interface = m_ipv4->GetInterfaceForDevice(device);
    if (m_ipv4->IsDestinationAddress(header.GetDestination(), interface))
    {
        if (!deliver.IsNull()) // null when Ipv4ListRouting has delivered a group packet already
        {
            deliver(packet, header, interface);
        }
        return !deliver.IsNull();
    }
    if (interface == m_interface && m_link->AnswerForFormerAddress({packet, header}))
    {
        return true;
    }
    if (interface != LOOPBACK && !m_ipv4->IsForwarding(interface))
    {
        drop(packet, header, Socket::ERROR_NOROUTETOHOST);
        return true;
    }
    Datagram datagram{packet, header};
    if (auto sender = interface == m_interface ? m_link->Unwrap(datagram) : std::nullopt)
    {
        m_link->NoteSender(*sender);
    }
    if (interface != m_interface && m_detour && m_detour->Take(datagram))
    {
        return true;
    }
    if (auto route = FindStaticRoute(header, nullptr))
    {
        forward(route, datagram.payload, datagram.header);
        return true;
    }
    if (!m_core->IsRunning())
    {
        return false;
    }
    KeepCallbacks(forward, deliver, drop);
    if (interface == m_interface)
    {
        m_core->ReceiveData(m_link->GetPreviousHop(), datagram);
    }
    else
    {
        Originate(datagram);
    }
    return true;
}

// Each fragment needs the protocol's header, so IP must not be the one to fragment.
void
RoutingProtocol::Originate(const Datagram& datagram)
{
    uint32_t room = HopHeader::GetRoom(GetInfo());
    if (room == 0)
    {
        m_core->Originate(datagram);
        return;
    }
    for (const Datagram& fragment : datagram.Fragment(m_ipv4->GetMtu(*m_interface) - room))
    {
        m_core->Originate(fragment);
    }
}

void
RoutingProtocol::KeepCallbacks(const UnicastForwardCallback& forward,
                               const LocalDeliverCallback& deliver,
                               const ErrorCallback& drop)
{
    if (m_forward.IsNull())
    {
        m_forward = forward;
        m_deliver = deliver;
        m_drop = drop;
    }
}

void
RoutingProtocol::SendControl(Ipv4Address to, Ptr<Packet> message)
{
    NS_LOG_LOGIC(m_address.GetLocal() << " sends " << message->GetSize() << " B to " << to);
    m_link->SendControl(to, message);
}

void
RoutingProtocol::Forward(const Datagram& datagram, bool isOwn, Ipv4Address nextHop)
{
    if (!datagram.protocolHeader.empty())
    {
        RoutingProtocol::Forward(HopHeader::Wrap(datagram, m_address.GetLocal()), isOwn, nextHop);
        return;
    }
    NS_LOG_LOGIC(m_address.GetLocal()
                 << " forwards packet " << datagram.payload->GetUid() << " to " << nextHop);
    if (m_link->SendPastIp(datagram, isOwn, nextHop))
    {
        return;
    }
    Ipv4Header header = datagram.header;
    Ptr<Ipv4Route> route = m_link->GetRoute(header.GetDestination(), nextHop);
    if (isOwn)
    {
        m_ipv4->SendWithHeader(datagram.payload->Copy(), header, route);
        return;
    }
    header.SetTtl(header.GetTtl() + 1); // IP takes one off as it forwards
    m_forward(route, datagram.payload, header);
}

void
RoutingProtocol::Deliver(const Datagram& datagram)
{
    m_deliver(datagram.payload, datagram.header, *m_interface);
}

void
RoutingProtocol::Drop(const Datagram& datagram, hc_drop_reason reason)
{
    NS_LOG_INFO(m_address.GetLocal() << " drops packet " << datagram.payload->GetUid() << ": "
                                     << hc_drop_reason_name(reason));
    if (reason == HC_DROP_TTL_EXPIRED && !datagram.header.GetDestination().IsMulticast())
    {
        // IP finds the TTL spent, and sends the ICMP message that traceroute lives on.
        Ipv4Header header = datagram.header;
        header.SetTtl(1);
        Ipv4Address destination = header.GetDestination();
        m_forward(m_link->GetRoute(destination, destination), datagram.payload, header);
    }
    else if (!m_drop.IsNull())
    {
        m_drop(datagram.payload, datagram.header, Socket::ERROR_NOROUTETOHOST);
    }
    m_dropTrace(datagram.payload, datagram.header, reason);
}

void
RoutingProtocol::Report(hc_event event, Ipv4Address subject)
{
    NS_LOG_INFO(m_address.GetLocal() << " " << hc_event_name(event) << " " << subject);
    m_eventTrace(event, subject);
}

} // namespace hopcast
} // namespace ns3
