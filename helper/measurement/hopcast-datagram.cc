// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-datagram.h"

#if __has_include("ns3/dsr-routing-header.h")
#include "ns3/dsr-routing-header.h"
#else
#include "ns3/dsr-fs-header.h"
#endif

#include <climits>

namespace ns3::hopcast
{

Datagram
Datagram::FromPacket(Ptr<const Packet> packet)
{
    Ptr<Packet> payload = packet->Copy();
    Ipv4Header header;
    payload->RemoveHeader(header);
    return Datagram{payload, header};
}

std::optional<std::pair<uint16_t, uint16_t>>
Datagram::GetPorts() const
{
    uint8_t protocol = GetTransport();
    if (header.GetFragmentOffset() != 0 ||
        (protocol != IP_PROTOCOL_UDP && protocol != IP_PROTOCOL_TCP))
    {
        return std::nullopt;
    }
    Ptr<const Packet> rest = payload;
    if (header.GetProtocol() == IP_PROTOCOL_DSR)
    {
        dsr::DsrRoutingHeader dsr;
        Ptr<Packet> inner = payload->Copy();
        inner->RemoveHeader(dsr);
        rest = inner;
    }
    uint8_t bytes[HC_UDP_HEADER_SIZE];
    if (rest->CopyData(bytes, sizeof bytes) < sizeof bytes)
    {
        return std::nullopt;
    }
    return std::pair<uint16_t, uint16_t>(bytes[0] << CHAR_BIT | bytes[1],
                                         bytes[2] << CHAR_BIT | bytes[3]);
}

std::optional<uint16_t>
Datagram::GetUdpPort() const
{
    auto ports = GetTransport() == IP_PROTOCOL_UDP ? GetPorts() : std::nullopt;
    return ports ? std::optional(ports->second) : std::nullopt;
}

uint8_t
Datagram::GetTransport() const
{
    uint8_t protocol = header.GetProtocol();
    if (protocol == IP_PROTOCOL_DSR && header.GetFragmentOffset() == 0)
    {
        payload->CopyData(&protocol, 1);
    }
    return protocol;
}

// Up to ns-3.48 its second byte says which. After that the header is RFC 4728's, with a zero there.
bool
Datagram::IsDsrControl() const
{
    constexpr uint8_t CONTROL = 1;
    constexpr uint8_t NO_NEXT_HEADER = 59;
    uint8_t start[2] = {};
    if (header.GetProtocol() != IP_PROTOCOL_DSR || header.GetFragmentOffset() != 0)
    {
        return false;
    }
    payload->CopyData(start, sizeof start);
    dsr::DsrRoutingHeader dsr;
    return start[1] != 0
               ? start[1] == CONTROL
               : start[0] == NO_NEXT_HEADER || payload->PeekHeader(dsr) == payload->GetSize();
}

} // namespace ns3::hopcast
