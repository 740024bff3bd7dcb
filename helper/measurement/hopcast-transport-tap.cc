// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-transport-tap.h"

#include "ns3/ipv4-interface.h"
#include "ns3/ipv4-route.h"
#include "ns3/ipv4.h"
#include "ns3/ipv6-interface.h"
#include "ns3/packet.h"

namespace ns3::hopcast
{

TypeId
TransportTap::GetTypeId()
{
    static TypeId type =
        TypeId("ns3::hopcast::TransportTap").SetParent<IpL4Protocol>().SetGroupName("Hopcast");
    return type;
}

Ptr<TransportTap>
TransportTap::Install(Ptr<Node> node, uint8_t protocol, Sending sending, Receiving receiving)
{
    auto ipv4 = node->GetObject<Ipv4>();
    Ptr<IpL4Protocol> transport = ipv4->GetProtocol(protocol);
    if (!transport)
    {
        return nullptr;
    }
    auto tap = CreateObject<TransportTap>();
    tap->m_transport = PeekPointer(transport);
    tap->m_down = transport->GetDownTarget();
    tap->m_sending = std::move(sending);
    tap->m_receiving = std::move(receiving);
    transport->SetDownTarget(MakeCallback(&TransportTap::Send, tap));
    ipv4->Remove(transport);
    ipv4->Insert(tap);
    return tap;
}

void
TransportTap::Mute()
{
    m_sending = nullptr;
    m_receiving = nullptr;
}

void
TransportTap::Send(Ptr<Packet> packet,
                   Ipv4Address from,
                   Ipv4Address to,
                   uint8_t protocol,
                   Ptr<Ipv4Route> route)
{
    m_down(m_sending ? m_sending(packet, from, to) : packet, from, to, protocol, route);
}

IpL4Protocol::RxStatus
TransportTap::Receive(Ptr<Packet> packet, const Ipv4Header& header, Ptr<Ipv4Interface> interface)
{
    RxStatus status = RX_OK;
    auto pass = [&] { return (status = m_transport->Receive(packet, header, interface)) == RX_OK; };
    m_receiving ? m_receiving(packet->Copy(), header, pass) : void(pass());
    return status;
}

IpL4Protocol::RxStatus
TransportTap::Receive(Ptr<Packet> packet, const Ipv6Header& header, Ptr<Ipv6Interface> interface)
{
    return m_transport->Receive(packet, header, interface);
}

void
TransportTap::ReceiveIcmp(Ipv4Address source,
                          uint8_t ttl,
                          uint8_t type,
                          uint8_t code,
                          uint32_t info,
                          Ipv4Address from,
                          Ipv4Address to,
                          const uint8_t payload[8])
{
    m_transport->ReceiveIcmp(source, ttl, type, code, info, from, to, payload);
}

int
TransportTap::GetProtocolNumber() const
{
    return m_transport->GetProtocolNumber();
}

void
TransportTap::SetDownTarget(DownTargetCallback target)
{
    m_transport->SetDownTarget(target);
}

void
TransportTap::SetDownTarget6(DownTargetCallback6 target)
{
    m_transport->SetDownTarget6(target);
}

IpL4Protocol::DownTargetCallback
TransportTap::GetDownTarget() const
{
    return m_transport->GetDownTarget();
}

IpL4Protocol::DownTargetCallback6
TransportTap::GetDownTarget6() const
{
    return m_transport->GetDownTarget6();
}

} // namespace ns3::hopcast
