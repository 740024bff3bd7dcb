// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-multicast-protocol.h"

#include "hopcast-hop-header.h"
#include "hopcast-membership.h"

#include "ns3/boolean.h"
#include "ns3/hopcast-warnings.h"
#include "ns3/icmpv4.h"
#include "ns3/ipv4-routing-helper.h"
#include "ns3/simulator.h"
#include "ns3/udp-header.h"

namespace ns3::hopcast
{

NS_OBJECT_ENSURE_REGISTERED(MulticastProtocol);

namespace
{

/**
 * When a group datagram's fragments time out, ns-3 complains to the source. RFC 1122 forbids that,
 * and it would set off a route discovery at every member.
 */
bool
IsComplaintAboutAGroup(Ptr<const Packet> body, const Ipv4Header& header)
{
    constexpr uint32_t UNUSED_SIZE = 4;
    constexpr uint32_t DESTINATION_AT = UNUSED_SIZE + 16;
    uint8_t bytes[DESTINATION_AT + sizeof(hc_addr)];
    return header.GetProtocol() == IP_PROTOCOL_ICMP && body &&
           body->GetSize() == Icmpv4TimeExceeded().GetSerializedSize() &&
           body->CopyData(bytes, sizeof bytes) == sizeof bytes &&
           bytes[UNUSED_SIZE] == PLAIN_IPV4 &&
           Ipv4Address::Deserialize(bytes + DESTINATION_AT).IsMulticast();
}

} // namespace

TypeId
MulticastProtocol::GetTypeId()
{
    static TypeId type = TypeId("ns3::hopcast::MulticastProtocol")
                             .SetParent<RoutingProtocol>()
                             .SetGroupName("Hopcast");
    return type;
}

void
MulticastProtocol::SetUnicast(Ptr<Ipv4RoutingProtocol> unicast, AccessFinder findAccess)
{
    m_findAccess = std::move(findAccess);
    m_unicast = unicast;
    m_ownUnicast = dynamic_cast<RoutingProtocol*>(PeekPointer(unicast));
}

Ptr<Ipv4RoutingProtocol>
MulticastProtocol::GetUnicast() const
{
    return m_unicast;
}

bool
MulticastProtocol::HasTrees() const
{
    return hc_protocol_has_trees(FindProtocol(GetInfo().name));
}

Ipv4Address
MulticastProtocol::GetUpstream(hc_trail& trail) const
{
    return m_core && m_core->IsRunning() ? m_core->GetUpstream(trail) : Ipv4Address::GetZero();
}

Ptr<Ipv4StaticRouting>
MulticastProtocol::GetStaticRouting() const
{
    auto ours = Ipv4RoutingHelper::GetRouting<RoutingProtocol>(m_unicast);
    auto table = ours ? ours->GetStaticRouting()
                      : Ipv4RoutingHelper::GetRouting<Ipv4StaticRouting>(m_unicast);
    NS_ABORT_MSG_UNLESS(table,
                        "For static routes, give SetUnicast a list with Ipv4StaticRouting in it.");
    return table;
}

void
MulticastProtocol::SetIpv4(Ptr<Ipv4> ipv4)
{
    NS_ABORT_MSG_IF(ipv4->GetRoutingProtocol() != this,
                    GetInstanceTypeId().GetName()
                        << " must be the node's top routing protocol: Ipv4ListRouting delivers "
                        << "duplicates before it asks anyone. Give its helper to SetRoutingHelper, "
                        << "and the unicast protocol or list to the helper's SetUnicast.");
    NS_ABORT_MSG_UNLESS(m_unicast, "Create hopcast's routing protocols through their helpers.");
    RoutingProtocol::SetIpv4(ipv4);
    m_unicast->SetIpv4(ipv4);
    m_link->OnFailure([this](Ipv4Address neighbour) { PassOnFailure(neighbour); });
    m_link->OnRetire([this](Ipv4Address address) {
        if (auto ours = Ipv4RoutingHelper::GetRouting<RoutingProtocol>(m_unicast))
        {
            ours->RetireNeighbour(address);
        }
    });
}

void
MulticastProtocol::DoInitialize()
{
    for (uint32_t i = 0; m_ipv4 && i < m_ipv4->GetNInterfaces(); i++)
    {
        if (m_ipv4->GetNAddresses(i) > 0)
        {
            m_firstAddresses.insert(m_ipv4->GetAddress(i, 0).GetLocal());
        }
    }
    RoutingProtocol::DoInitialize();
}

void
MulticastProtocol::DoDispose()
{
    m_connections.Clear();
    RoutingProtocol::DoDispose();
    m_underlay.reset();
    m_unicast = nullptr;
    m_ownUnicast = nullptr;
    m_forwardToGroup.Nullify();
}

void
MulticastProtocol::StartCore()
{
    auto node = m_ipv4->GetObject<Node>();
    Ptr<Membership> membership = Membership::Of(node);
    if (!m_underlay)
    {
        BooleanValue hasOwnDetection;
        m_ipv4->GetAttribute("EnableDuplicatePacketDetection", hasOwnDetection);
        NS_ABORT_MSG_IF(
            hasOwnDetection.Get(),
            "Switch off Ipv4L3Protocol's EnableDuplicatePacketDetection: hopcast "
            "detects duplicates itself, and IP would take a node's own packets for some.");
        m_unicast->Initialize();
        m_underlay = std::make_unique<Underlay>(node,
                                                m_unicast,
                                                m_findAccess ? m_findAccess(node) : UnicastAccess(),
                                                *m_core,
                                                HopHeader::GetRoom(GetInfo()));
        m_connections.Add(membership, "Owner", MakeCallback(&MulticastProtocol::NoteOwner, this));
        m_connections.Add(membership, "Join", MakeCallback(&MulticastProtocol::NoteJoin, this));
        m_connections.Add(membership, "Leave", MakeCallback(&MulticastProtocol::NoteLeave, this));
    }
    AddressAge age = m_firstAddresses.count(m_address.GetLocal()) > 0 ? AddressAge::FIRST
                     : m_link->HasChangedAddress()                    ? AddressAge::CHANGED
                                                                      : AddressAge::LATE;
    m_underlay->GetAccess().WarnOfLimits(GetInfo().name, m_address, age);
    StartCoreOver(m_underlay.get());
    for (const auto& [group, owner] : membership->GetOwners())
    {
        NoteOwner(group, owner);
    }
    for (const auto& [group, sources] : membership->GetGroups())
    {
        for (Ipv4Address source : sources)
        {
            NoteJoin(group, source);
        }
    }
}

hc_standing
MulticastProtocol::GetStandingBelow(Ipv4Address node) const
{
    auto ours = Ipv4RoutingHelper::GetRouting<RoutingProtocol>(m_unicast);
    return ours ? ours->GetStanding(node) : hc_standing{};
}

void
MulticastProtocol::PinBelow(bool isPinned)
{
    RoutingProtocol::PinBelow(isPinned);
    if (auto ours = Ipv4RoutingHelper::GetRouting<RoutingProtocol>(m_unicast))
    {
        ours->Pin(isPinned);
    }
}

// A protocol that does not rely on failures has its own way to judge them, as ASSM has.
void
MulticastProtocol::PassOnFailure(Ipv4Address neighbour)
{
    const auto& loseLink = m_underlay->GetAccess().loseLink;
    if (loseLink && hc_protocol_needs_link_failures(FindProtocol(GetInfo().name)))
    {
        loseLink(m_address.GetLocal(), neighbour);
    }
}

void
MulticastProtocol::NoteJoin(Ipv4Address group, Ipv4Address source)
{
    if (m_core->IsRunning() && hc_is_routed_group(group.Get()))
    {
        NS_ABORT_MSG_IF(GetInfo().needs_source && source.IsAny() &&
                            Membership::Of(m_ipv4->GetObject<Node>())->GetOwners().count(group) ==
                                0,
                        GetInfo().name << " is source-specific: give Join the source of " << group
                                       << ", or call SetOwner first.");
        CheckRoom(m_core->Join(group, source), group);
    }
}

void
MulticastProtocol::NoteOwner(Ipv4Address group, Ipv4Address owner)
{
    if (m_core->IsRunning())
    {
        CheckRoom(m_core->SetOwner(group, owner), group);
    }
}

void
MulticastProtocol::CheckRoom(bool hadRoom, Ipv4Address group) const
{
    NS_ABORT_MSG_UNLESS(hadRoom,
                        m_address.GetLocal() << " has no room to join " << group
                                             << ". Raise the attribute TableSize.");
}

void
MulticastProtocol::NoteLeave(Ipv4Address group, Ipv4Address source)
{
    if (m_core->IsRunning())
    {
        m_core->Leave(group, source);
    }
}

Ptr<Ipv4Route>
MulticastProtocol::RouteOutput(Ptr<Packet> packet,
                               const Ipv4Header& header,
                               Ptr<NetDevice> device,
                               Socket::SocketErrno& error)
{
    Ipv4Address destination = header.GetDestination();
    bool isGroupHere = destination.IsMulticast() &&
                       !(device && m_interface && device != m_ipv4->GetNetDevice(*m_interface));
    if (IsComplaintAboutAGroup(packet, header) || (isGroupHere && !m_core->IsRunning()))
    {
        return Refuse(packet, header, error);
    }
    if (!isGroupHere)
    {
        Ptr<Ipv4Route> route = m_unicast->RouteOutput(packet, header, device, error);
        return route ? route : Refuse(packet, header, error);
    }
    error = Socket::ERROR_NOTERROR;
    return hc_is_routed_group(destination.Get()) ? GetLoopbackRoute(destination)
                                                 : m_link->GetRoute(destination, destination);
}

// Not through a socket, because ns-3's DSDV has taken the port, and would misread a HELLO.
bool
MulticastProtocol::Overhear(const Datagram& datagram)
{
    std::optional<uint16_t> port = datagram.GetUdpPort();
    std::optional<Ipv4Address> sender;
    if (datagram.header.GetProtocol() != IP_PROTOCOL_DSR)
    {
        sender = port && IsNeighbourPort(*port) ? datagram.header.GetSource() : sender;
    }
    else if (!m_ipv4->IsUnicast(datagram.header.GetDestination()))
    {
        sender = datagram.GetDsrBroadcaster();
    }
    if (!sender)
    {
        return false;
    }
    // hopcast's own protocols need no ARP, and IP searches its cache for each relayed packet.
    Ipv4Address neighbour = *sender;
    m_ownUnicast ? m_link->NoteSender(neighbour) : m_link->Introduce(neighbour);
    if (datagram.header.GetDestination().Get() != HC_MANET_ROUTERS || port != MANET_PORT)
    {
        return false;
    }
    Ptr<Packet> message = datagram.payload->Copy();
    message->RemoveAtStart(UdpHeader().GetSerializedSize());
    m_core->ReceiveManet(datagram.header.GetSource(), message);
    return true;
}

bool
MulticastProtocol::RouteInput(Ptr<const Packet> packet,
                              const Ipv4Header& header,
                              Ptr<const NetDevice> device,
                              RouteInputArgument<UnicastForwardCallback> forward,
                              RouteInputArgument<MulticastForwardCallback> forwardToGroup,
                              RouteInputArgument<LocalDeliverCallback> deliver,
                              RouteInputArgument<ErrorCallback> drop)
{
    Ipv4Address destination = header.GetDestination();
    uint32_t interface = m_ipv4->GetInterfaceForDevice(device);
    bool isFromAir = m_core->IsRunning() && interface == m_interface;
    bool isOwn = m_core->IsRunning() && interface == LOOPBACK;
    KeepCallbacks(forward, deliver, drop);
    if (hc_is_routed_group(destination.Get()) && isFromAir)
    {
        if (m_forwardToGroup.IsNull())
        {
            m_forwardToGroup = forwardToGroup;
        }
        Datagram datagram{packet, header};
        std::optional<Ipv4Address> hopSender = HopHeader::Unwrap(datagram);
        ReceiveGroupPacket(*Create<Parcel>(std::move(datagram), false), hopSender);
        return true;
    }
    if (hc_is_routed_group(destination.Get()) && isOwn)
    {
        for (const Datagram& fragment : m_underlay->Fragment({packet, header}))
        {
            m_core->Originate(fragment);
        }
        return true;
    }
    bool isForHere = !m_ipv4->IsUnicast(destination) || destination == m_address.GetLocal();
    if (isFromAir &&
        (isForHere ? Overhear({packet, header}) : m_link->AnswerForFormerAddress({packet, header})))
    {
        return true;
    }
    if (isFromAir)
    {
        m_core->Hear(m_link->GetPreviousHop());
    }
    if (destination.IsLocalMulticast())
    {
        deliver(packet, header, interface);
        return true;
    }
    return m_unicast->RouteInput(packet, header, device, forward, forwardToGroup, deliver, drop);
}

void
MulticastProtocol::ReceiveGroupPacket(const Parcel& parcel, std::optional<Ipv4Address> hopSender)
{
    if (hopSender)
    {
        m_link->NoteSender(*hopSender);
    }
    m_core->ReceiveData(m_link->GetPreviousHop(), parcel);
}

// As RouteInput. Another's protocol below gets all its packets through IP.
bool
MulticastProtocol::TakeFrame(const Frame& frame)
{
    m_link->NoteFrame(frame);
    if (frame.kind == Frame::Kind::GROUP)
    {
        // The first comes through IP, which brings its callbacks.
        bool hasCallbacks = !m_forwardToGroup.IsNull();
        if (hasCallbacks)
        {
            ReceiveGroupPacket(*frame.parcel, frame.hopSender);
        }
        return hasCallbacks;
    }
    if (!m_ownUnicast)
    {
        return false;
    }
    if (frame.kind == Frame::Kind::MESSAGE && frame.destination == HC_MANET_ROUTERS &&
        frame.port == MANET_PORT)
    {
        m_link->NoteSender(frame.source);
        m_core->ReceiveManet(frame.source, frame.message.data(), frame.message.size());
        return true;
    }
    Link& link = m_link->IsOwnMessage(frame) ? *m_link : GetLink(*m_ownUnicast);
    if (!link.IsOwnMessage(frame))
    {
        return RouteFrame(frame, *m_ownUnicast);
    }
    m_link->NoteSender(frame.source);
    m_core->Hear(frame.source);
    link.ReceiveControl(frame);
    return true;
}

void
MulticastProtocol::Forward(const Datagram& plain, bool isOwn, Ipv4Address nextHop)
{
    Datagram datagram =
        GetInfo().header_room > 0 ? HopHeader::Wrap(plain, m_address.GetLocal()) : plain;
    Ipv4Header header = datagram.header;
    if (!isOwn && GetInfo().header_room > 0 &&
        header.GetSerializedSize() + datagram.payload->GetSize() > m_ipv4->GetMtu(*m_interface))
    {
        Warn(std::string(GetInfo().name) + " cannot relay packets that are larger than a relay's "
                                           "MTU, and they are lost. Give all radios one MTU.");
    }
    if (isOwn || !nextHop.IsBroadcast() || m_forwardToGroup.IsNull())
    {
        RoutingProtocol::Forward(datagram,
                                 true,
                                 nextHop.IsBroadcast() ? header.GetDestination() : nextHop);
        return;
    }
    if (m_link->SendPastIp(datagram, false, header.GetDestination()))
    {
        return;
    }
    auto route = Create<Ipv4MulticastRoute>();
    route->SetOutputTtl(*m_interface, 1);
    header.SetTtl(header.GetTtl() + 1); // IP takes one off as it forwards
    m_forwardToGroup(route, datagram.payload, header);
}

void
MulticastProtocol::NotifyInterfaceUp(uint32_t interface)
{
    m_unicast->NotifyInterfaceUp(interface);
    RoutingProtocol::NotifyInterfaceUp(interface);
}

void
MulticastProtocol::NotifyInterfaceDown(uint32_t interface)
{
    RoutingProtocol::NotifyInterfaceDown(interface);
    m_unicast->NotifyInterfaceDown(interface);
}

void
MulticastProtocol::NotifyAddAddress(uint32_t interface, Ipv4InterfaceAddress address)
{
    m_unicast->NotifyAddAddress(interface, address);
    RoutingProtocol::NotifyAddAddress(interface, address);
}

void
MulticastProtocol::NotifyRemoveAddress(uint32_t interface, Ipv4InterfaceAddress address)
{
    RoutingProtocol::NotifyRemoveAddress(interface, address);
    m_unicast->NotifyRemoveAddress(interface, address);
}

void
MulticastProtocol::PrintRoutingTable(Ptr<OutputStreamWrapper> stream, Time::Unit unit) const
{
    std::ostream& text = *stream->GetStream();
    auto node = m_ipv4->GetObject<Node>();
    text << "Node: " << node->GetId() << ", Time: " << Now().As(unit) << ", "
         << GetInstanceTypeId().GetName() << " memberships\n";
    for (const auto& [group, sources] : Membership::Of(node)->GetGroups())
    {
        for (Ipv4Address source : sources)
        {
            text << group << " from " << source << "\n";
        }
    }
    text << "\n";
    m_unicast->PrintRoutingTable(stream, unit);
}

} // namespace ns3::hopcast
