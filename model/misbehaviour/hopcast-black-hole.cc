// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-black-hole.h"

#include "ns3/hopcast-assigned-numbers.h"
#include "ns3/hopcast-packets.h"
#include "ns3/simulator.h"

#include <utility>

namespace ns3::hopcast
{

BlackHole::BlackHole(const hc_lies& lies)
    : m_lies(lies)
{
}

hc_liar*
BlackHole::GetLiar()
{
    m_liar.address = m_gate->GetAddress().Get();
    m_liar.now = Now().GetNanoSeconds();
    return &m_liar;
}

std::optional<hc_udp>
BlackHole::FindMessage(const hc_datagram& datagram) const
{
    const hc_packet& packet = datagram.packet;
    if (datagram.port != m_lies.port || packet.has_more_fragments)
    {
        return std::nullopt;
    }
    return hc_udp{packet.source,
                  datagram.port,
                  packet.ttl,
                  datagram.payload + HC_UDP_HEADER_SIZE,
                  size_t{packet.length} - HC_UDP_HEADER_SIZE};
}

void
BlackHole::Tell(const hc_lie& lie, Ipv4Address to, Mac48Address receiver)
{
    if (lie.length > 0)
    {
        hc_udp message{to.Get(), m_lies.port, lie.ttl, lie.bytes, lie.length};
        Ptr<Packet> payload = MakeUdp(message, nullptr, m_gate->GetAddress(), to);
        m_gate->Pass(m_gate->Make(payload, IP_PROTOCOL_UDP, lie.ttl, std::pair(to, receiver)));
    }
}

void
BlackHole::Send(const Frame& frame)
{
    ShownPacket shown(*frame.payload, frame.header);
    std::optional<hc_udp> message = FindMessage(shown);
    hc_lie lie{};
    if (message && m_lies.censor && m_lies.censor(GetLiar(), &*message, &lie))
    {
        Tell(lie, frame.header.GetDestination(), frame.receiver);
    }
    else if (m_lies.rushes_queries && FindQuery(frame))
    {
        Drop(frame);
    }
    else
    {
        Misbehaviour::Send(frame);
    }
}

// Honest nodes wait for a moment first, so that their copies do not collide.
void
BlackHole::Rush(hc_packet query)
{
    std::vector<uint8_t> header(query.header, query.header + query.header_length);
    std::vector<uint8_t>& last = m_rushed[{query.source, query.destination}];
    if (query.ttl-- > 1 && std::exchange(last, header) != header)
    {
        SendBareQuery(query);
    }
}

void
BlackHole::Hear(const Frame& frame, Mac48Address sender, bool isOverheard)
{
    Misbehaviour::Hear(frame, sender, isOverheard);
    ShownPacket shown(*frame.payload, frame.header);
    std::optional<hc_udp> message = FindMessage(shown);
    hc_lie lie{};
    if (message && !isOverheard && m_lies.answer)
    {
        m_lies.answer(GetLiar(), message->peer, &*message, &lie);
        Tell(lie, Ipv4Address(message->peer), sender);
    }
    else if (isOverheard && m_lies.overhear && IsOthersData(frame))
    {
        hc_datagram_unwrap(&shown);
        m_lies.overhear(GetLiar(), &shown, &lie);
        Tell(lie, Ipv4Address(shown.sender), sender);
    }
    else if (std::optional<hc_packet> query = FindQuery(frame); query && m_lies.rushes_queries)
    {
        Rush(*query);
    }
}

} // namespace ns3::hopcast
