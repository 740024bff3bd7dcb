// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-air-interface.h"

#include "hopcast-node-stack.h"

#include "ns3/arp-cache.h"
#include "ns3/arp-l3-protocol.h"
#include "ns3/hopcast-assigned-numbers.h"
#include "ns3/hopcast-compat.h"
#include "ns3/hopcast-flow-monitor.h"
#include "ns3/hopcast-internals.h"
#include "ns3/ipv4-interface.h"

namespace ns3::hopcast
{

AirInterface::AirInterface(NodeStack& stack)
    : device(
          stack.ip.interface->GetDevice(),
          [this](auto... arguments) { NoteFate(arguments...); },
          [&stack](Mac48Address to, uint32_t tries) {
              hc_stack_frame_acknowledged(stack.GetCore(),
                                          Now().GetNanoSeconds(),
                                          ToLinkAddress(to),
                                          tries);
          }),
      m_stack(stack),
      m_node(stack.GetObject<Node>())
{
    if (Ptr<ArpCache> cache = stack.ip.interface->GetArpCache())
    {
        auto noteDrop =
            ToCallback([this](Ptr<const Packet> lost) { NoteFate({}, HC_FRAME_FAILED, lost); });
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
AirInterface::NoteFate(const Address& to, hc_frame_fate fate, Ptr<const Packet> packet)
{
    hc_link_address receiver = to.IsInvalid() ? 0 : ToLinkAddress(to);
    if (fate == HC_FRAME_FAILED && packet)
    {
        MarkAsCopyForFlowMonitor(*packet);
    }
    ScheduleCall(Time(), [stack = &m_stack, to, receiver, fate, packet] {
        ShownPacket shown;
        const hc_datagram* datagram = packet && shown.Read(*packet) ? &shown : nullptr;
        if (fate == HC_FRAME_RECALLED && datagram)
        {
            stack->Call(hc_stack_frame_recalled, receiver, datagram);
        }
        if (fate == HC_FRAME_FAILED && stack->Call(hc_stack_frame_failed, receiver, datagram) &&
            stack->air)
        {
            stack->air->device.Recall(Mac48Address::ConvertFrom(to));
        }
    });
}

// Whoever tracks routes watches IP too, so the bypass has nothing to note.
void
AirInterface::SendPacket(const Ptr<Packet>& payload, const hc_packet& packet, hc_hop to)
{
    if (!bypass || !bypass->CanSend(payload->GetSize(), to))
    {
        inquiry.NoteSent(packet, to.address);
        m_stack.ip.Send(payload, MakeHeader(packet, *payload), packet.is_own, to);
        return;
    }
    if (SocketPriorityTag priority; packet.is_own) // which traffic control takes off
    {
        payload->RemovePacketTag(priority);
    }
    bypass->Send(payload, MakeHeader(packet, *payload), to);
}

// Past the transport layer, whose way down a protocol of ns-3's may take over.
void
AirInterface::SendNew(const Ptr<Packet>& payload, uint8_t protocol, hc_hop to, hc_udp fields) const
{
    const IpPath& ip = m_stack.ip;
    Ipv4Address destination(fields.peer);
    if (bypass && bypass->CanSend(payload->GetSize(), to))
    {
        Ipv4Header header =
            MakeHeader({nullptr, ip.address.Get(), fields.peer, fields.ttl, protocol}, *payload);
        header.SetIdentification(internals::TakeIdentification(*ip.ipv4, header));
        bypass->Send(payload, header, to);
        return;
    }
    SocketIpTtlTag ttl;
    ttl.SetTtl(fields.ttl);
    payload->ReplacePacketTag(ttl);
    to.address = to.address == HC_BROADCAST ? fields.peer : to.address;
    ip.ipv4->Send(payload, ip.address, destination, protocol, ip.GetRoute(destination, to));
}

} // namespace ns3::hopcast
