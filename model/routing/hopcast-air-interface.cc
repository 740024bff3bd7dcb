// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-air-interface.h"

#include "hopcast-node-stack.h"

#include "ns3/arp-cache.h"
#include "ns3/arp-l3-protocol.h"
#include "ns3/hopcast-assigned-numbers.h"
#include "ns3/hopcast-compat.h"
#include "ns3/hopcast-internals.h"
#include "ns3/ipv4-interface.h"
#include "ns3/udp-header.h"

namespace ns3::hopcast
{

AirInterface::AirInterface(NodeStack& stack)
    : device(stack.ip.interface->GetDevice(),
             [this](Mac48Address to, Ptr<const Packet> lost) {
                 NoteFailure(ToLinkAddress(to), lost);
             }),
      m_stack(stack),
      m_node(stack.GetObject<Node>())
{
    if (Ptr<ArpCache> cache = stack.ip.interface->GetArpCache())
    {
        auto noteDrop = ToCallback([this](Ptr<const Packet> packet) { NoteFailure(0, packet); });
        m_connections.Add(cache, "Drop", noteDrop);
        m_connections.Add(m_node->GetObject<ArpL3Protocol>(), "Drop", noteDrop);
    }
}

AirInterface::~AirInterface()
{
    if (!m_overhear.IsNull())
    {
        m_node->UnregisterProtocolHandler(m_overhear);
    }
}

void
AirInterface::Overhear()
{
    if (m_overhear.IsNull())
    {
        m_overhear = MakeCallback(&AirInterface::NoteOverheard, this);
        Ptr<NetDevice> own = m_stack.ip.interface->GetDevice();
        m_node->RegisterProtocolHandler(m_overhear, ETHER_TYPE_IPV4, own, true);
    }
}

void
AirInterface::NoteOverheard(Ptr<NetDevice>,
                            Ptr<const Packet> packet,
                            uint16_t,
                            const Address& from,
                            const Address&,
                            NetDevice::PacketType type)
{
    if (ShownPacket shown; type == NetDevice::PACKET_OTHERHOST && shown.Read(*packet))
    {
        hc_reception reception{ToLinkAddress(from), device.GetPower()};
        m_stack.Call(hc_stack_overhear, &reception, &shown);
    }
}

// The MAC is in the middle of its own bookkeeping, and must not be given new frames yet.
void
AirInterface::NoteFailure(hc_link_address receiver, Ptr<const Packet> packet)
{
    ScheduleCall(Time(), [stack = &m_stack, receiver, packet] {
        ShownPacket shown;
        stack->Call(hc_stack_frame_failed,
                    receiver,
                    packet && shown.Read(*packet) ? &shown : nullptr);
    });
}

void
AirInterface::SendPacket(const Ptr<Packet>& payload, const hc_packet& packet, hc_hop to) const
{
    if (!bypass || !bypass->CanSend(payload->GetSize(), to))
    {
        m_stack.ip.Send(payload, MakeHeader(packet, *payload), packet.is_own, to);
        return;
    }
    if (SocketPriorityTag priority; packet.is_own) // which traffic control takes off
    {
        payload->RemovePacketTag(priority);
    }
    bypass->Send(payload, MakeHeader(packet, *payload), to);
}

// Past the UDP layer, whose way down a protocol of ns-3's may take over.
void
AirInterface::SendMessage(const hc_udp& message, hc_hop to) const
{
    const IpPath& ip = m_stack.ip;
    Ipv4Address destination(message.peer);
    auto packet = Create<Packet>(message.bytes, message.length);
    UdpHeader udp;
    udp.SetSourcePort(message.port);
    udp.SetDestinationPort(message.port);
    if (!bypass && Node::ChecksumEnabled())
    {
        udp.EnableChecksums();
        udp.InitializeChecksum(ip.address, destination, IP_PROTOCOL_UDP);
    }
    packet->AddHeader(udp);
    if (bypass && bypass->CanSend(packet->GetSize(), to))
    {
        hc_packet fields{nullptr, ip.address.Get(), message.peer, message.ttl, IP_PROTOCOL_UDP};
        Ipv4Header header = MakeHeader(fields, *packet);
        header.SetIdentification(internals::TakeIdentification(*ip.ipv4, header));
        bypass->Send(packet, header, to);
        return;
    }
    SocketIpTtlTag ttl;
    ttl.SetTtl(message.ttl);
    packet->AddPacketTag(ttl);
    Ptr<Ipv4Route> route = ip.GetRoute(destination, {message.peer, to.link_address});
    ip.ipv4->Send(packet, ip.address, destination, IP_PROTOCOL_UDP, route);
}

} // namespace ns3::hopcast
