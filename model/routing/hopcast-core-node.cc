// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-core-node.h"

#include "hopcast-interfaces.h"

#include "ns3/node-list.h"
#include "ns3/socket.h"

#include <algorithm>
#include <utility>

namespace ns3::hopcast
{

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

    static bool IsAdHocAddress(Ptr<Ipv4> ipv4, Ipv4Address address)
    {
        int32_t interface = ipv4->GetInterfaceForAddress(address);
        if (interface < 0 || ipv4->GetAddress(interface, 0).GetLocal() != address)
        {
            return false;
        }
        std::vector<uint32_t> adHoc = FindAdHocInterfaces(ipv4);
        return std::count(adHoc.begin(), adHoc.end(), static_cast<uint32_t>(interface)) > 0;
    }

    static bool Locate(void* context, hc_addr address, hc_vector* position)
    {
        uint32_t& id = Of(context).m_located[address];
        for (uint32_t tried = 0; tried < NodeList::GetNNodes(); tried++)
        {
            Ptr<Node> node = NodeList::GetNode(id);
            auto ipv4 = node->GetObject<Ipv4>();
            auto mobility = node->GetObject<MobilityModel>();
            if (ipv4 && mobility && IsAdHocAddress(ipv4, Ipv4Address(address)))
            {
                Vector place = mobility->GetPosition();
                *position = {place.x, place.y, place.z};
                return true;
            }
            id = (id + 1) % NodeList::GetNNodes();
        }
        return false;
    }

    Host()
        : hc_host(MakeHost())
    {
        send_control = [](void* context, hc_addr to, const uint8_t* bytes, size_t length) {
            Of(context).m_output.SendControl(Ipv4Address(to), Create<Packet>(bytes, length));
        };
        send_with_ttl =
            [](void* context, hc_addr to, uint8_t ttl, const uint8_t* bytes, size_t length) {
                auto message = Create<Packet>(bytes, length);
                SocketIpTtlTag tag;
                tag.SetTtl(ttl);
                message->AddPacketTag(tag);
                Of(context).m_output.SendControl(Ipv4Address(to), message);
            };
        forward = [](void* context, const hc_packet* packet, hc_addr nextHop) {
            bool isOwn = Parcel::Of(*packet).IsOwn();
            Of(context).m_output.Forward(Parcel::Take(*packet), isOwn, Ipv4Address(nextHop));
        };
        deliver = [](void* context, const hc_packet* packet) {
            Of(context).m_deliveries.push_back(Parcel::Take(*packet));
        };
        drop = [](void* context, const hc_packet* packet, hc_drop_reason reason) {
            reason == HC_DROP_NOT_NEEDED ? Parcel::Of(*packet).Unref()
                                         : Of(context).m_output.Drop(Parcel::Take(*packet), reason);
        };
        standing = [](void* context, hc_addr node) {
            return Of(context).m_output.GetStandingBelow(Ipv4Address(node));
        };
        pin = [](void* context, bool isPinned) { Of(context).m_output.PinBelow(isPinned); };
        queue_length = [](void* context) { return Of(context).m_output.GetQueueLength(); };
        motion = GetMotion;
        locate = Locate;
        copy = [](void*, const hc_packet* packet) { return Parcel::Of(*packet).Lend()->handle; };
        underlay.send_routed = [](void* context, hc_addr to, const uint8_t* bytes, size_t length) {
            Of(context).m_underlay->SendRouted(Ipv4Address(to), Create<Packet>(bytes, length));
        };
        underlay.tunnel = [](void* context, const hc_packet* packet, hc_addr to) {
            Datagram datagram = Parcel::Take(*packet);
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
    Call(hc_node_originate, Create<Parcel>(datagram, true)->Lend());
}

void
CoreNode::ReceiveData(Ipv4Address from, const Datagram& datagram)
{
    ReceiveData(from, *Create<Parcel>(datagram, false));
}

void
CoreNode::ReceiveData(Ipv4Address from, const Parcel& parcel)
{
    Call(hc_node_receive_data, from.Get(), parcel.Lend());
}

void
CoreNode::ReceiveControl(Ipv4Address from, Ptr<const Packet> message)
{
    Bytes bytes = GetBytes(*message);
    ReceiveControl(from, bytes.data(), bytes.size());
}

void
CoreNode::ReceiveControl(Ipv4Address from, const uint8_t* message, size_t size, uint8_t ttl)
{
    Call(hc_node_receive_with_ttl, from.Get(), ttl, message, size);
}

void
CoreNode::ReceiveManet(Ipv4Address from, Ptr<const Packet> message)
{
    Bytes bytes = GetBytes(*message);
    ReceiveManet(from, bytes.data(), bytes.size());
}

void
CoreNode::ReceiveManet(Ipv4Address from, const uint8_t* message, size_t size)
{
    Call(hc_node_receive_manet, from.Get(), message, size);
}

void
CoreNode::ReceiveRouted(Ipv4Address origin, uint32_t hopCount, Ptr<const Packet> message)
{
    Bytes bytes = GetBytes(*message);
    Call(hc_node_receive_routed, origin.Get(), hopCount, bytes.data(), bytes.size());
}

void
CoreNode::ReceiveTunnelled(const Datagram& datagram)
{
    Call(hc_node_receive_tunnelled, Create<Parcel>(datagram, false)->Lend());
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
CoreNode::Overhear(Ipv4Address neighbour, const Datagram& datagram)
{
    Call(hc_node_overhear, neighbour.Get(), &Parcel(datagram, false).Show());
}

void
CoreNode::DataFailed(Ipv4Address neighbour, const Datagram& datagram)
{
    Call(hc_node_data_failed, neighbour.Get(), Create<Parcel>(datagram, true)->Lend());
}

void
CoreNode::ControlFailed(Ipv4Address neighbour, Ptr<const Packet> message)
{
    Bytes bytes = GetBytes(*message);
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

void
CoreNode::VisitNeighbours(bool withLinks, hc_neighbour_visitor* visit, void* visitor)
{
    hc_node_visit_neighbours(m_core, GetNow(), withLinks, visit, visitor);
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
