// SPDX-License-Identifier: GPL-2.0-only
/* What a Probe sees between its node's sockets and IP. */
#include "hopcast-probe.h"

#include "ns3/simulator.h"
#include "ns3/udp-header.h"

#include <utility>

namespace ns3::hopcast
{

namespace
{

/** UDP and TCP both begin with the two ports. */
Datagram
AsDatagram(Ptr<const Packet> packet, uint8_t protocol)
{
    Datagram datagram{packet, {}};
    datagram.header.SetProtocol(protocol);
    return datagram;
}

} // namespace

void
Probe::TapUdp()
{
    if (!m_udpTap)
    {
        m_udpTap = TransportTap::Install(
            m_node,
            IP_PROTOCOL_UDP,
            [this](Ptr<Packet> packet, Ipv4Address, Ipv4Address to) {
                return NoteUdpSent(packet, to);
            },
            [this](Ptr<const Packet> packet, const Ipv4Header& header, const auto& pass) {
                NoteUdpReceived(packet, header.GetSource(), pass);
            });
    }
}

void
Probe::TapSockets()
{
    TapUdp();
    if (m_tcpTap)
    {
        return;
    }
    auto send = [this](Ptr<Packet> segment, Ipv4Address from, Ipv4Address to) {
        if (m_logbook.IsOnWatchedPort(AsDatagram(segment, IP_PROTOCOL_TCP)))
        {
            m_logbook.streams.NoteSent(segment, from, to, m_logbook.IsOpen());
        }
        return segment;
    };
    auto receive = [this](Ptr<const Packet> segment, const Ipv4Header& header, const auto& pass) {
        if (pass())
        {
            for (const auto& [bytes, delay] :
                 m_logbook.streams.NoteReceived(segment,
                                                header.GetSource(),
                                                header.GetDestination()))
            {
                m_logbook.ledger.NoteStreamDelivery(m_logbook.IsOpen() ? bytes : 0, delay);
            }
        }
    };
    m_tcpTap = TransportTap::Install(m_node, IP_PROTOCOL_TCP, send, receive);
}

Ptr<Packet>
Probe::NoteUdpSent(Ptr<Packet> packet, Ipv4Address to)
{
    UdpHeader udp;
    packet->PeekHeader(udp);
    InetSocketAddress remote(to, udp.GetDestinationPort());
    auto [first, last] = m_udpClients.equal_range(remote);
    for (auto client = first; client != last; ++client)
    {
        client->second->NoteSent(m_logbook.start, m_logbook.stop);
    }
    bool isOnPort = m_logbook.IsOnWatchedPort(AsDatagram(packet, IP_PROTOCOL_UDP)) &&
                    (to.IsMulticast() || m_logbook.FindNode(to));
    if ((first == last && !isOnPort) || packet->GetUid() == m_lastReportedUid)
    {
        return packet;
    }
    if (m_paces.empty())
    {
        NotePlainSocket(remote);
    }
    // A program may send one Packet again and again, or send back the one that it was sent.
    packet = m_logbook.ledger.Knows(packet->GetUid()) ? Ledger::Reissue(packet) : packet;
    Enter(packet, remote, isOnPort);
    return packet;
}

void
Probe::NoteUdpReceived(Ptr<const Packet> packet,
                       Ipv4Address from,
                       const std::function<bool()>& pass)
{
    bool isOnPort = m_logbook.IsOnWatchedPort(AsDatagram(packet, IP_PROTOCOL_UDP));
    bool wasPassing = std::exchange(m_isPassingUp, isOnPort);
    bool wasTaken = pass();
    m_isPassingUp = wasPassing;
    if (isOnPort && wasTaken)
    {
        Ptr<Packet> payload = packet->Copy();
        UdpHeader udp;
        payload->RemoveHeader(udp);
        NoteArrival(payload, InetSocketAddress(from, udp.GetSourcePort()));
    }
}

} // namespace ns3::hopcast
