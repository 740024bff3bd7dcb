// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-routing-protocol.h"

#include "hopcast-node-stack.h"

#include "ns3/boolean.h"
#include "ns3/hopcast-flow-monitor.h"
#include "ns3/hopcast-interfaces.h"
#include "ns3/hopcast-list-front.h"
#include "ns3/hopcast-route-table.h"
#include "ns3/hopcast-static-routes.h"
#include "ns3/hopcast-warnings.h"
#include "ns3/ipv4-routing-helper.h"
#include "ns3/uinteger.h"

namespace ns3::hopcast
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

RoutingProtocol::~RoutingProtocol() = default;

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

hc_node*
RoutingProtocol::GetCore() const
{
    return m_stack ? m_stack->GetNode(hc_protocol_layer(m_protocol)) : nullptr;
}

std::vector<hc_route>
RoutingProtocol::GetRoutes() const
{
    return m_stack ? m_stack->GetRoutes(hc_protocol_layer(m_protocol)) : std::vector<hc_route>();
}

void
RoutingProtocol::VisitNeighbours(bool withLinks, hc_neighbour_visitor* visit, void* visitor)
{
    if (hc_node* core = GetCore())
    {
        hc_node_visit_neighbours(core, Now().GetNanoSeconds(), withLinks, visit, visitor);
    }
}

Ipv4Address
RoutingProtocol::UseRoute(Ipv4Address destination)
{
    hc_node* core = GetCore();
    return Ipv4Address(core ? hc_node_next_hop(core, Now().GetNanoSeconds(), destination.Get())
                            : 0);
}

void
RoutingProtocol::RetireNeighbour(Ipv4Address address)
{
    m_stack->Call(hc_stack_retire, address.Get());
}

hc_link
RoutingProtocol::GetLink(Ipv4Address neighbour) const
{
    return hc_stack_link(m_stack->GetCore(), Now().GetNanoSeconds(), neighbour.Get());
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
    return GetCore() ? hc_node_standing(GetCore(), node.Get()) : hc_standing{};
}

void
RoutingProtocol::Pin(bool isPinned)
{
    hc_stack_pin(m_stack->GetCore(), hc_protocol_layer(m_protocol), isPinned);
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
    NS_ABORT_MSG_IF(ipv4->GetNInterfaces() > 1,
                    "Install hopcast's routing protocol before assigning addresses.");
    m_ipv4 = ipv4->GetObject<Ipv4L3Protocol>();
    m_staticRouting->SetIpv4(ipv4);
    m_stack = NodeStack::Of(ipv4);
    NS_ABORT_MSG_IF(!GetUnicast() && m_stack->ip.findStaticRoute,
                    "A node can run only one of hopcast's unicast protocols.");
    if (!GetUnicast())
    {
        m_stack->ip.findStaticRoute = [this](Ipv4Address to) {
            return FindStaticRoute(to, nullptr);
        };
    }
    ScheduleCall(
        Time(),
        [this] { Begin(); },
        ipv4->GetObject<Node>()->GetId());
}

void
RoutingProtocol::DoDispose()
{
    if (m_stack)
    {
        m_stack->ShutDown();
    }
    m_staticRouting->Dispose();
    m_staticRouting = nullptr;
    m_stack = nullptr;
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
    SeeBeforeList(m_ipv4, [this](auto packet, auto& header, uint32_t from, auto&... callbacks) {
        m_stack->ip.Keep(callbacks...);
        return from == m_interface && m_stack->Receive(ShownPacket(*packet, header));
    });
    FollowInterface();
}

void
RoutingProtocol::FollowInterface()
{
    if (!AreParametersFixed())
    {
        return;
    }
    if (m_stack->IsBusy())
    {
        Simulator::ScheduleNow(&RoutingProtocol::FollowInterface, this);
        return;
    }
    m_interfacesTrace();
    auto interface = m_chosenInterface != 0 ? m_chosenInterface : FindAdHocInterface(m_ipv4);
    bool isUsable = interface && m_ipv4->IsUp(*interface) && m_ipv4->GetNAddresses(*interface) > 0;
    if (GetCore())
    {
        if (isUsable && interface == m_interface && m_ipv4->GetAddress(*interface, 0) == m_address)
        {
            return;
        }
        m_stack->Stop(hc_protocol_layer(m_protocol));
    }
    m_interface = interface;
    if (isUsable)
    {
        m_address = m_ipv4->GetAddress(*interface, 0);
        CheckStaticRoutingComesLast(GetUnicastRouting(m_ipv4), m_address);
        bool routesUnicast = bool(DynamicCast<RoutingProtocol>(GetUnicastRouting(m_ipv4)));
        m_stack->OpenInterface(*interface, m_bypassesIp, routesUnicast);
        if (!routesUnicast || HasRouteOver(*GetStaticRouting(), *interface, m_address))
        {
            m_stack->ExpectOtherTraffic();
        }
        StartCore();
        MeetNeeds();
    }
}

void
RoutingProtocol::StartCore()
{
    m_stack->Start(m_protocol,
                   GetParameters(),
                   m_address,
                   {m_random, std::ref(m_eventTrace), std::ref(m_dropTrace), nullptr});
}

void
RoutingProtocol::MeetNeeds() const
{
    std::string name = GetInfo().name;
    hc_needs needs = hc_node_needs(GetCore());
    Ptr<NetDevice> device = m_ipv4->GetNetDevice(*m_interface);
    NS_ABORT_MSG_IF(needs.position && !device->GetNode()->GetObject<MobilityModel>(),
                    name << " routes by position, but node " << device->GetNode()->GetId()
                         << " has no mobility model.");
    if (needs.caveat)
    {
        Warn(name + " " + needs.caveat);
    }
    if (needs.overhearing || !IsAdHocRadio(device))
    {
        m_stack->air->Overhear();
    }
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
RoutingProtocol::FindStaticRoute(Ipv4Address destination, Ptr<NetDevice> device) const
{
    if (GetCore())
    {
        bool isElsewhere = device && device != m_ipv4->GetNetDevice(*m_interface);
        bool isInSubnet = m_address.GetMask().IsMatch(destination, m_address.GetLocal());
        if (!isElsewhere && (isInSubnet || destination.IsMulticast()))
        {
            return nullptr;
        }
    }
    Ipv4Header header;
    header.SetDestination(destination);
    Socket::SocketErrno ignored;
    Ptr<Ipv4Route> route = GetStaticRouting()->RouteOutput(nullptr, header, device, ignored);
    if (route)
    {
        m_stack->ExpectOtherTraffic();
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
    if (auto route = FindStaticRoute(destination, device))
    {
        return route;
    }
    if (!GetCore() || (device && device != m_ipv4->GetNetDevice(*m_interface)))
    {
        return Refuse(packet, header, error);
    }
    if (RouteInquiry::IsOne(packet, header) && m_ipv4->IsUnicast(destination))
    {
        hc_addr next = m_stack->air->inquiry.Answer(m_address.GetLocal().Get(),
                                                    destination.Get(),
                                                    GetRoutes());
        return next != HC_NO_ADDRESS ? m_stack->ip.GetRoute(destination, {next, 0})
                                     : GetLoopbackRoute(destination);
    }
    return m_ipv4->IsUnicast(destination)
               ? GetLoopbackRoute(destination)
               : m_stack->ip.GetRoute(destination, {destination.Get(), 0});
}

bool
RoutingProtocol::RouteInput(Ptr<const Packet> packet,
                            const Ipv4Header& header,
                            Ptr<const NetDevice> device,
                            RouteInputArgument<UnicastForwardCallback> forward,
                            RouteInputArgument<MulticastForwardCallback> forwardToGroup,
                            RouteInputArgument<LocalDeliverCallback> deliver,
                            RouteInputArgument<ErrorCallback>)
{
    uint32_t interface = m_ipv4->GetInterfaceForDevice(device);
    bool isFromAir = interface == m_interface;
    ShownPacket shown(*packet, header);
    m_stack->ip.Keep(forward, forwardToGroup, deliver);
    if (isFromAir && !m_stack->GetNode(HC_LAYER_MULTICAST) && m_stack->Receive(shown))
    {
        return true;
    }
    if (m_ipv4->IsDestinationAddress(header.GetDestination(), interface))
    {
        if (!deliver.IsNull()) // null when Ipv4ListRouting has delivered a group packet already
        {
            deliver(packet, header, interface);
        }
        return !deliver.IsNull();
    }
    if (interface != LOOPBACK && !m_ipv4->IsForwarding(interface))
    {
        m_stack->ip.Drop(packet->Copy(), header, HC_DROP_NO_ROUTE);
        return true;
    }
    if (!isFromAir)
    {
        StampForFlowMonitor(*packet);
    }
    return isFromAir ? m_stack->Call(hc_stack_relay, &m_stack->reception, &shown)
                     : m_stack->Call(hc_stack_send, &shown);
}

void
RoutingProtocol::PrintRoutingTable(Ptr<OutputStreamWrapper> stream, Time::Unit unit) const
{
    *stream->GetStream() << "Node: " << m_ipv4->GetObject<Node>()->GetId()
                         << ", Time: " << Now().As(unit) << ", " << GetInstanceTypeId().GetName()
                         << " routing table\n"
                         << FormatRoutes(GetRoutes(), unit) << "\n";
}

} // namespace ns3::hopcast
