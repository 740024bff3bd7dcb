// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-multicast-protocol.h"

#include "hopcast-node-stack.h"

#include "ns3/boolean.h"
#include "ns3/hopcast-icmp.h"
#include "ns3/hopcast-membership.h"
#include "ns3/ipv4-routing-helper.h"

namespace ns3::hopcast
{

NS_OBJECT_ENSURE_REGISTERED(MulticastProtocol);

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
}

Ptr<Ipv4RoutingProtocol>
MulticastProtocol::GetUnicast() const
{
    return m_unicast;
}

bool
MulticastProtocol::HasTrees() const
{
    return hc_protocol_has_trees(m_protocol);
}

Ipv4Address
MulticastProtocol::GetUpstream(hc_trail& trail) const
{
    return Ipv4Address(GetCore() ? hc_node_upstream(GetCore(), &trail) : HC_NO_ADDRESS);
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
    m_unicast = nullptr;
}

void
MulticastProtocol::StartCore()
{
    auto node = m_ipv4->GetObject<Node>();
    Ptr<Membership> membership = Membership::Of(node);
    if (m_addresses.empty())
    {
        BooleanValue hasOwnDetection;
        m_ipv4->GetAttribute("EnableDuplicatePacketDetection", hasOwnDetection);
        NS_ABORT_MSG_IF(
            hasOwnDetection.Get(),
            "Switch off Ipv4L3Protocol's EnableDuplicatePacketDetection: hopcast "
            "detects duplicates itself, and IP would take a node's own packets for some.");
        m_unicast->Initialize();
        m_stack->foreign.protocol = m_unicast;
        m_stack->foreign.access = m_findAccess ? m_findAccess(node) : UnicastAccess();
        m_connections.Add(membership, "Owner", MakeCallback(&MulticastProtocol::NoteOwner, this));
        m_connections.Add(membership, "Join", MakeCallback(&MulticastProtocol::NoteJoin, this));
        m_connections.Add(membership, "Leave", MakeCallback(&MulticastProtocol::NoteLeave, this));
    }
    m_addresses.insert(m_address.GetLocal());
    AddressAge age = m_firstAddresses.count(m_address.GetLocal()) > 0 ? AddressAge::FIRST
                     : m_addresses.size() > 1                         ? AddressAge::CHANGED
                                                                      : AddressAge::LATE;
    m_stack->foreign.access.WarnOfLimits(GetInfo().name, m_address, age);
    RoutingProtocol::StartCore();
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

void
MulticastProtocol::NoteJoin(Ipv4Address group, Ipv4Address source)
{
    if (GetCore() && hc_is_routed_group(group.Get()))
    {
        NS_ABORT_MSG_IF(GetInfo().needs_source && source.IsAny() &&
                            Membership::Of(m_ipv4->GetObject<Node>())->GetOwners().count(group) ==
                                0,
                        GetInfo().name << " is source-specific: give Join the source of " << group
                                       << ", or call SetOwner first.");
        CheckRoom(m_stack->CallLayer(HC_LAYER_MULTICAST, hc_node_join, group.Get(), source.Get()),
                  group);
    }
}

void
MulticastProtocol::NoteOwner(Ipv4Address group, Ipv4Address owner)
{
    if (GetCore())
    {
        CheckRoom(
            m_stack->CallLayer(HC_LAYER_MULTICAST, hc_node_set_owner, group.Get(), owner.Get()),
            group);
    }
}

void
MulticastProtocol::CheckRoom(bool hadRoom, Ipv4Address group) const
{
    NS_ABORT_MSG_UNLESS(hadRoom,
                        m_address.GetLocal() << " has no room to join " << group
                                             << ". Give the protocol larger tables.");
}

void
MulticastProtocol::NoteLeave(Ipv4Address group, Ipv4Address source)
{
    if (GetCore())
    {
        m_stack->CallLayer(HC_LAYER_MULTICAST, hc_node_leave, group.Get(), source.Get());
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
    if (IsComplaintAboutAGroup(packet, header) || (isGroupHere && !GetCore()))
    {
        return Refuse(packet, header, error);
    }
    if (!isGroupHere)
    {
        Ptr<Ipv4Route> route = m_unicast->RouteOutput(packet, header, device, error);
        return route ? route : Refuse(packet, header, error);
    }
    error = Socket::ERROR_NOTERROR;
    return hc_is_routed_group(destination.Get())
               ? GetLoopbackRoute(destination)
               : m_stack->ip.GetRoute(destination, {destination.Get(), 0});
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
    m_stack->ip.Keep(forward, forwardToGroup, deliver);
    if (GetCore() && interface == m_interface)
    {
        ShownPacket shown(*packet, header);
        if (const auto& find = m_stack->foreign.access.findSender;
            find && !m_ipv4->IsUnicast(destination))
        {
            shown.sender = find(*packet, header).Get();
        }
        if (m_stack->Receive(shown))
        {
            return true;
        }
    }
    if (GetCore() && interface == LOOPBACK && hc_is_routed_group(destination.Get()))
    {
        ShownPacket shown(*packet, header);
        return m_stack->Call(hc_stack_send, &shown);
    }
    if (destination.IsLocalMulticast())
    {
        deliver(packet, header, interface);
        return true;
    }
    return m_unicast->RouteInput(packet, header, device, forward, forwardToGroup, deliver, drop);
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
