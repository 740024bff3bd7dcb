// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-node-stack.h"

#include "ns3/hopcast-assigned-numbers.h"
#include "ns3/hopcast-battery.h"
#include "ns3/hopcast-compat.h"
#include "ns3/ipv4-interface.h"
#include "ns3/log.h"

#include <utility>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("HopcastRoutingProtocol");

namespace hopcast
{

NS_OBJECT_ENSURE_REGISTERED(NodeStack);

/** The stack's table of host functions. Their context is the NodeStack. */
struct NodeStack::Host : hc_stack_host
{
    static NodeStack& Of(void* self)
    {
        return *static_cast<NodeStack*>(self);
    }

    static void SendPacket(void* self,
                           const hc_packet* packet,
                           const uint8_t* prefix,
                           size_t size,
                           hc_hop to)
    {
        Ptr<Packet> payload = MakePayload(*packet, prefix, size);
        NS_LOG_LOGIC(Of(self).ip.address << " forwards packet " << payload->GetUid() << " to "
                                         << Ipv4Address(to.address));
        Of(self).air->SendPacket(payload, *packet, to);
    }

    static void SendMessage(void* self, const hc_udp* message, const hc_packet* cargo, hc_hop to)
    {
        NS_LOG_LOGIC(Of(self).ip.address << " sends " << message->length << " B to "
                                         << Ipv4Address(to.address));
        Ptr<Packet> payload =
            MakeUdp(*message, cargo, Of(self).ip.address, Ipv4Address(message->peer));
        Of(self).air->SendNew(payload, IP_PROTOCOL_UDP, to, *message);
    }

    static void SendIcmp(void* self, const uint8_t* bytes, size_t size, hc_hop to)
    {
        Of(self).air->SendNew(Create<Packet>(bytes, size),
                              IP_PROTOCOL_ICMP,
                              to,
                              {to.address, 0, 1});
    }

    template <bool IS_FROM_TUNNEL>
    static void Deliver(void* self, const hc_packet* packet)
    {
        Ptr<Packet> payload = MakePayload(*packet);
        Of(self).m_deliveries.push_back({payload, MakeHeader(*packet, *payload), IS_FROM_TUNNEL});
    }

    static void SendByWire(void* self, const hc_packet* packet)
    {
        Ptr<Packet> payload = MakePayload(*packet);
        Ipv4Header header = MakeHeader(*packet, *payload);
        Of(self).ip.forward(Of(self).ip.findStaticRoute(header.GetDestination()), payload, header);
    }

    static void Drop(void* self,
                     hc_layer_kind layer,
                     const hc_packet* packet,
                     hc_drop_reason reason)
    {
        Ptr<Packet> payload = MakePayload(*packet);
        Ipv4Header header = MakeHeader(*packet, *payload);
        NS_LOG_INFO(Of(self).ip.address << " drops packet " << payload->GetUid() << ": "
                                        << hc_drop_reason_name(reason));
        Of(self).ip.Drop(payload, header, reason);
        Of(self).m_owners[layer].drop(payload, header, reason);
    }

    static void Report(void* self, hc_layer_kind layer, hc_event event, hc_addr subject)
    {
        NS_LOG_INFO(Of(self).ip.address << " " << hc_event_name(event) << " "
                                        << Ipv4Address(subject));
        Of(self).m_owners[layer].report(event, Ipv4Address(subject));
    }

    static bool SendUdp(void* self, const hc_udp* datagram, const hc_packet* cargo)
    {
        if (cargo)
        {
            return Of(self).m_ports.Send(*datagram,
                                         MakePayload(*cargo, datagram->bytes, datagram->length));
        }
        auto send =
            [self, to = *datagram, message = Create<Packet>(datagram->bytes, datagram->length)] {
                Of(self).m_ports.Send(to, message);
            };
        Of(self).foreign.SendWhenReady(Ipv4Address(datagram->peer), send);
        return true;
    }

    static RadioDevice* GetRadio(void* self)
    {
        return Of(self).air ? PeekPointer(Of(self).air->device.GetRadio()) : nullptr;
    }

    Host()
        : hc_stack_host{SendPacket,
                        SendMessage,
                        SendIcmp,
                        SendUdp,
                        Deliver<false>,
                        Deliver<true>,
                        SendByWire,
                        Drop}
    {
        retain = [](void* handle) { static_cast<const Packet*>(handle)->Ref(); };
        discard = [](void* handle) { static_cast<const Packet*>(handle)->Unref(); };
        find_way = [](void* self, hc_addr to) { return Of(self).ip.FindWay(Ipv4Address(to)); };
        mtu = [](void* self) -> uint32_t { return Of(self).ip.interface->GetDevice()->GetMtu(); };
        forget = [](void* self, hc_addr gone) {
            Of(self).ip.RemoveFromArpCache(Ipv4Address(gone));
            Of(self).foreign.introduced.erase(gone);
        };
        random = [](void* self, hc_layer_kind layer) {
            return DrawBits(*Of(self).m_owners[layer].random);
        };
        report = Report;
        allocate = [](void*, size_t size) { return std::malloc(size); };
        release = [](void*, void* memory) { std::free(memory); };
        motion = [](void* self) { return Of(self).m_locator.GetMotion(Of(self)); };
        locate = [](void* self, hc_addr node, hc_vector* position) {
            return Of(self).m_locator.Locate(Ipv4Address(node), *position);
        };
        queue_length = [](void* self) { return Of(self).air->device.GetQueueLength(); };
        energy_left = [](void* self) { return Battery::GetShareLeftOf(Of(self)); };
        role = [](void* self) { return GetRadio(self) ? GetRadio(self)->GetRole() : HC_ROLE_NONE; };
        pin = [](void* self, bool isPinned) {
            GetRadio(self) ? GetRadio(self)->Pin(isPinned) : void();
        };
        fail = [](void*, const char* name, const char* mistake) {
            NS_FATAL_ERROR(name << " " << mistake);
        };
        unicast.next_hop = [](void* self, hc_addr to) {
            return Of(self).foreign.GetNextHop(Of(self).ip.address, Ipv4Address(to)).Get();
        };
        unicast.visit_routes = [](void* self, hc_route_visitor* visit, void* visitor) {
            Of(self).foreign.VisitRoutes(visit, visitor);
        };
        unicast.visit_neighbours = [](void* self, auto... arguments) {
            const auto& visit = Of(self).foreign.access.visitNeighbours;
            return visit && (visit(Of(self).ip.address, arguments...), true);
        };
        unicast.meet = [](void* self, hc_hop met) { Of(self).foreign.Introduce(Of(self).ip, met); };
        unicast.take_broadcast = [](void* self, const hc_udp* message) {
            Ipv4Address all = Of(self).ip.interface->GetAddress(0).GetBroadcast();
            Ptr<Packet> payload = MakeUdp(*message, nullptr, Ipv4Address(message->peer), all);
            hc_packet fields{nullptr, message->peer, all.Get(), message->ttl, IP_PROTOCOL_UDP};
            Of(self).m_deliveries.push_back({payload, MakeHeader(fields, *payload), false});
        };
        unicast.lose = [](void* self, hc_addr neighbour) {
            const auto& lose = Of(self).foreign.access.loseLink;
            lose ? lose(Of(self).ip.address, Ipv4Address(neighbour)) : void();
        };
    }
};

TypeId
NodeStack::GetTypeId()
{
    static TypeId type =
        TypeId("ns3::hopcast::NodeStack").SetParent<Object>().SetGroupName("Hopcast");
    return type;
}

Ptr<NodeStack>
NodeStack::Of(Ptr<Ipv4> ipv4)
{
    constexpr uint32_t MOST_NEIGHBOURS = 65536;
    static const Host host;
    if (auto stack = ipv4->GetObject<NodeStack>())
    {
        return stack;
    }
    auto stack = CreateObject<NodeStack>();
    NodeStack* self = PeekPointer(stack);
    hc_stack_config config{&host, self, MOST_NEIGHBOURS};
    stack->m_core = hc_stack_new(&config, Now().GetNanoSeconds());
    NS_ABORT_MSG_UNLESS(stack->m_core, "No memory for a node's routing.");
    stack->ip.ipv4 = ipv4->GetObject<Ipv4L3Protocol>();
    ipv4->AggregateObject(stack);
    auto noteFrame = [self](Ptr<NetDevice> device,
                            Ptr<const Packet>,
                            uint16_t,
                            const Address& from,
                            const Address&,
                            NetDevice::PacketType) {
        bool isFromAir = self->air && device == self->ip.interface->GetDevice();
        self->reception = isFromAir && from != device->GetAddress()
                              ? hc_reception{ToLinkAddress(from), self->air->device.GetPower()}
                              : hc_reception{};
    };
    ipv4->GetObject<Node>()->RegisterProtocolHandler(ToCallback(noteFrame),
                                                     ETHER_TYPE_IPV4,
                                                     nullptr);
    return stack;
}

void
NodeStack::DoDispose()
{
    ShutDown();
    Object::DoDispose();
}

void
NodeStack::ShutDown()
{
    ip.deliver.Nullify();
    hc_stack_free(std::exchange(m_core, nullptr));
    air.reset();
    ip = {};
    foreign = {};
    m_owners = {};
    m_ports = {};
    m_locator = {};
}

void
NodeStack::OpenInterface(uint32_t index, bool bypassesIp, bool routesUnicast)
{
    NS_ABORT_MSG_IF(air && index != ip.index,
                    "A node's unicast and multicast protocols must have one Interface, but node "
                        << GetObject<Node>()->GetId() << " has " << ip.index << " and " << index
                        << ".");
    Ptr<NetDevice> device = ip.ipv4->GetNetDevice(index);
    NS_ABORT_MSG_UNLESS(device->IsBroadcast(),
                        "hopcast cannot use the " << device->GetInstanceTypeId().GetName()
                                                  << " of node " << device->GetNode()->GetId()
                                                  << ", which cannot broadcast.");
    ip.index = index;
    ip.interface = ip.ipv4->GetInterface(index);
    ip.address = ip.interface->GetAddress(0).GetLocal();
    if (!air)
    {
        air = std::make_unique<AirInterface>(*this);
        air->device.FollowInterface(true);
        if (const Ptr<RadioDevice>& radio = air->device.GetRadio(); Bypass::Suits(radio))
        {
            air->bypass = std::make_unique<Bypass>(*this, radio, routesUnicast);
        }
    }
    if (!bypassesIp)
    {
        air->bypass.reset();
    }
}

void
NodeStack::Start(const hc_protocol* protocol,
                 const std::vector<double>& params,
                 const Ipv4InterfaceAddress& address,
                 const Owner& owner)
{
    m_owners[hc_protocol_layer(protocol)] = owner;
    auto receive = [this, note = owner.noteDatagram](hc_udp datagram, Packet& packet) {
        datagram.ttl = foreign.access.renewsTtl ? 0 : datagram.ttl;
        Call(hc_stack_receive_udp, &reception, &datagram, &packet);
        note ? note() : void();
    };
    m_ports.Listen(GetObject<Node>(), protocol, air ? ip.interface->GetDevice() : nullptr, receive);
    hc_layer_config config{protocol,
                           params.data(),
                           address.GetLocal().Get(),
                           ToNetwork(address.GetLocal(), address.GetMask()).host_bits,
                           air ? air->device.Describe() : hc_device{}};
    bool hasStarted = Call(hc_stack_start, &config);
    NS_ABORT_MSG_UNLESS(hasStarted, "No memory to start " << hc_protocol_describe(protocol)->name);
}

void
NodeStack::Stop(hc_layer_kind layer)
{
    hc_stack_stop(m_core, layer);
    if (air && !GetNode(HC_LAYER_UNICAST) && !GetNode(HC_LAYER_MULTICAST))
    {
        std::exchange(air, nullptr)->device.FollowInterface(false);
    }
}

void
NodeStack::ExpectOtherTraffic() const
{
    if (air && air->bypass)
    {
        air->bypass->tendsArp = true;
    }
}

bool
NodeStack::Receive(hc_datagram packet)
{
    hc_datagram_prepare(&packet);
    return Call(hc_stack_receive, &reception, &packet);
}

std::vector<hc_route>
NodeStack::GetRoutes(hc_layer_kind layer) const
{
    std::vector<hc_route> routes;
    auto collect = [](void* context, const hc_route* route) {
        static_cast<std::vector<hc_route>*>(context)->push_back(*route);
    };
    if (hc_node* node = GetNode(layer))
    {
        hc_node_visit_routes(node, collect, &routes);
    }
    return routes;
}

Agenda::Deadline
NodeStack::GetDeadline() const
{
    return {m_core ? hc_stack_deadline(m_core) : HC_NEVER};
}

void
NodeStack::Act()
{
    Call(hc_stack_advance);
}

void
NodeStack::Settle()
{
    m_depth--;
    m_agenda.File(*this);
    if (m_deliveries.empty())
    {
        return;
    }
    for (const auto& [payload, header, isFromTunnel] : std::exchange(m_deliveries, {}))
    {
        isFromTunnel ? ip.Inject(payload, header) : ip.deliver(payload, header, ip.index);
    }
}

} // namespace hopcast
} // namespace ns3
