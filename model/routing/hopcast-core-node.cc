// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-core-node.h"

#include "ns3/hash.h"

#include <boost/container/small_vector.hpp>
#include <memory>
#include <utility>

namespace ns3::hopcast
{

namespace
{

/** What a packet handle points to. */
struct Held
{
    Datagram datagram;
    bool isOwn;
};

/** On the stack, up to the size of a frame. */
using Bytes = boost::container::small_vector<uint8_t, 2048>;

Bytes
GetBytes(Ptr<const Packet> message)
{
    Bytes bytes(message->GetSize(), boost::container::default_init);
    message->CopyData(bytes.data(), message->GetSize());
    return bytes;
}

hc_packet
Hold(const Datagram& datagram, bool isOwn)
{
    hc_packet packet{};
    packet.handle = new Held{datagram, isOwn};
    packet.source = datagram.header.GetSource().Get();
    packet.destination = datagram.header.GetDestination().Get();
    packet.ttl = datagram.header.GetTtl();
    packet.protocol = datagram.header.GetProtocol();
    packet.identification = datagram.header.GetIdentification();
    packet.fragment_offset = datagram.header.GetFragmentOffset();
    packet.has_more_fragments = !datagram.header.IsLastFragment();
    if (datagram.header.GetDestination().IsMulticast())
    {
        Bytes bytes = GetBytes(datagram.payload);
        packet.tos = datagram.header.GetTos();
        packet.header_length = datagram.protocolHeader.size();
        std::copy(datagram.protocolHeader.begin(), datagram.protocolHeader.end(), packet.header);
        packet.digest = Hash32(reinterpret_cast<const char*>(bytes.data()), bytes.size());
    }
    return packet;
}

Held
Take(const hc_packet* packet)
{
    std::unique_ptr<Held> held(static_cast<Held*>(packet->handle));
    held->datagram.header.SetTtl(packet->ttl);
    held->datagram.protocolHeader.assign(packet->header, packet->header + packet->header_length);
    return *held;
}

} // namespace

/** The core's table of host functions. Their context is the CoreNode. */
struct CoreNode::Host : hc_host
{
    static CoreNode& Of(void* context)
    {
        return static_cast<CoreNode&>(*static_cast<CoreRunner*>(context));
    }

    static hc_motion GetMotion(void* context)
    {
        Ptr<MobilityModel>& mobility = Of(context).m_mobility;
        mobility = mobility ? mobility : Of(context).m_node->GetObject<MobilityModel>();
        Vector p = mobility ? mobility->GetPosition() : Vector();
        Vector v = mobility ? mobility->GetVelocity() : Vector();
        return {{p.x, p.y, p.z}, {v.x, v.y, v.z}};
    }

    Host()
        : hc_host(MakeHost())
    {
        send_control = [](void* context, hc_addr to, const uint8_t* bytes, size_t length) {
            Of(context).m_output.SendControl(Ipv4Address(to), Create<Packet>(bytes, length));
        };
        forward = [](void* context, const hc_packet* packet, hc_addr nextHop) {
            Held held = Take(packet);
            Of(context).m_output.Forward(held.datagram, held.isOwn, Ipv4Address(nextHop));
        };
        deliver = [](void* context, const hc_packet* packet) {
            Of(context).m_deliveries.push_back(Take(packet).datagram);
        };
        drop = [](void* context, const hc_packet* packet, hc_drop_reason reason) {
            Of(context).m_output.Drop(Take(packet).datagram, reason);
        };
        standing = [](void* context, hc_addr node) {
            return Of(context).m_output.GetStandingBelow(Ipv4Address(node));
        };
        pin = [](void* context, bool isPinned) { Of(context).m_output.PinBelow(isPinned); };
        motion = GetMotion;
        copy = [](void*, const hc_packet* packet) -> void* {
            return new Held(*static_cast<const Held*>(packet->handle));
        };
        underlay.send_routed = [](void* context, hc_addr to, const uint8_t* bytes, size_t length) {
            Of(context).m_underlay->SendRouted(Ipv4Address(to), Create<Packet>(bytes, length));
        };
        underlay.tunnel = [](void* context, const hc_packet* packet, hc_addr to) {
            Datagram datagram = Take(packet).datagram;
            if (!Of(context).m_underlay->Tunnel(datagram, Ipv4Address(to)))
            {
                Of(context).m_output.Drop(datagram, HC_DROP_NO_ROUTE);
            }
        };
        underlay.next_hop = [](void* context, hc_addr destination) {
            return Of(context).m_underlay->GetNextHop(Ipv4Address(destination)).Get();
        };
        underlay.visit_routes = [](void* context, hc_route_visitor* visit, void* visitor) {
            Of(context).m_underlay->VisitRoutes(visit, visitor);
        };
        underlay.visit_neighbours =
            [](void* context, bool withLinks, hc_neighbour_visitor* visit, void* visitor) {
                return Of(context).m_underlay->VisitNeighbours(withLinks, visit, visitor);
            };
    }
};

CoreNode::CoreNode(Ptr<Node> node, Ptr<UniformRandomVariable> random, Output& output)
    : CoreRunner(random),
      m_node(node),
      m_output(output)
{
}

CoreNode::~CoreNode()
{
    Stop();
}

void
CoreNode::Start(const hc_protocol* protocol,
                const std::vector<double>& params,
                Ipv4Address address,
                Below* underlay)
{
    static const Host host;
    m_address = address;
    m_underlay = underlay;
    Launch(protocol, params, address.Get(), host);
}

Ipv4Address
CoreNode::GetAddress() const
{
    return m_address;
}

void
CoreNode::Originate(const Datagram& datagram)
{
    hc_packet packet = Hold(datagram, true);
    Call(hc_node_originate, &packet);
}

void
CoreNode::ReceiveData(Ipv4Address from, const Datagram& datagram)
{
    hc_packet packet = Hold(datagram, false);
    Call(hc_node_receive_data, from.Get(), &packet);
}

void
CoreNode::ReceiveControl(Ipv4Address from, Ptr<const Packet> message)
{
    Bytes bytes = GetBytes(message);
    Call(hc_node_receive_control, from.Get(), bytes.data(), bytes.size());
}

void
CoreNode::ReceiveManet(Ipv4Address from, Ptr<const Packet> message)
{
    Bytes bytes = GetBytes(message);
    Call(hc_node_receive_manet, from.Get(), bytes.data(), bytes.size());
}

void
CoreNode::ReceiveRouted(Ipv4Address origin, uint32_t hopCount, Ptr<const Packet> message)
{
    Bytes bytes = GetBytes(message);
    Call(hc_node_receive_routed, origin.Get(), hopCount, bytes.data(), bytes.size());
}

void
CoreNode::ReceiveTunnelled(const Datagram& datagram)
{
    hc_packet packet = Hold(datagram, false);
    Call(hc_node_receive_tunnelled, &packet);
}

bool
CoreNode::Join(Ipv4Address group, Ipv4Address source)
{
    return Call(hc_node_join, group.Get(), source.Get());
}

bool
CoreNode::SetOwner(Ipv4Address group, Ipv4Address owner)
{
    return Call(hc_node_set_owner, group.Get(), owner.Get());
}

void
CoreNode::Leave(Ipv4Address group, Ipv4Address source)
{
    Call(hc_node_leave, group.Get(), source.Get());
}

void
CoreNode::Hear(Ipv4Address neighbour)
{
    Call(hc_node_hear, neighbour.Get());
}

void
CoreNode::DataFailed(Ipv4Address neighbour, const Datagram& datagram)
{
    hc_packet packet = Hold(datagram, true);
    Call(hc_node_data_failed, neighbour.Get(), &packet);
}

void
CoreNode::ControlFailed(Ipv4Address neighbour, Ptr<const Packet> message)
{
    Bytes bytes = GetBytes(message);
    Call(hc_node_control_failed, neighbour.Get(), bytes.data(), bytes.size());
}

Ipv4Address
CoreNode::GetUpstream(hc_trail& trail) const
{
    return Ipv4Address(hc_node_upstream(m_core, &trail));
}

// No deadline comes earlier, so there is nothing to settle.
Ipv4Address
CoreNode::GetNextHop(Ipv4Address destination)
{
    return Ipv4Address(hc_node_next_hop(m_core, GetNow(), destination.Get()));
}

std::vector<hc_route>
CoreNode::GetRoutes() const
{
    std::vector<hc_route> routes;
    auto collect = [](void* context, const hc_route* route) {
        static_cast<std::vector<hc_route>*>(context)->push_back(*route);
    };
    hc_node_visit_routes(m_core, collect, &routes);
    return routes;
}

void
CoreNode::Report(hc_event event, hc_addr subject)
{
    m_output.Report(event, Ipv4Address(subject));
}

Agenda::Deadline
CoreNode::GetDeadline() const
{
    return {m_core ? hc_node_deadline(m_core) : HC_NEVER};
}

void
CoreNode::Act()
{
    Call(hc_node_advance);
}

void
CoreNode::Settle()
{
    m_agenda.File(*this);
    if (m_deliveries.empty())
    {
        return;
    }
    for (const Datagram& datagram : std::exchange(m_deliveries, {}))
    {
        m_output.Deliver(datagram);
    }
}

} // namespace ns3::hopcast
