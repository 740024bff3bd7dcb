// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-datagram.h"

#include "ns3/hopcast-core.h"
#include "ns3/llc-snap-header.h"
#include "ns3/node.h"

#if __has_include("ns3/dsr-routing-header.h")
#include "ns3/dsr-routing-header.h"
#else
#include "ns3/dsr-fs-header.h"
#endif

#include <array>
#include <bitset>
#include <climits>

namespace ns3::hopcast
{

std::optional<Datagram>
Datagram::FromFrameBody(Ptr<const Packet> body)
{
    Ptr<Packet> payload = body->Copy();
    LlcSnapHeader llc;
    payload->RemoveHeader(llc);
    return FromPayload(payload, llc.GetType());
}

std::optional<Datagram>
Datagram::FromPayload(Ptr<const Packet> payload, uint16_t protocol)
{
    return protocol == ETHER_TYPE_IPV4 ? std::optional(FromPacket(payload)) : std::nullopt;
}

Datagram
Datagram::FromPacket(Ptr<const Packet> packet)
{
    Ptr<Packet> payload = packet->Copy();
    Ipv4Header header;
    if (Node::ChecksumEnabled())
    {
        header.EnableChecksum();
    }
    payload->RemoveHeader(header);
    return Datagram{payload, header};
}

std::vector<Datagram>
Datagram::Fragment(uint32_t largest) const
{
    constexpr uint32_t OFFSET_UNIT = 8;
    uint32_t room = largest - header.GetSerializedSize();
    if (payload->GetSize() <= room)
    {
        return {*this};
    }
    room -= room % OFFSET_UNIT;
    std::vector<Datagram> fragments;
    for (uint32_t offset = 0; offset < payload->GetSize(); offset += room)
    {
        uint32_t size = std::min(room, payload->GetSize() - offset);
        Datagram& fragment = fragments.emplace_back(
            Datagram{payload->CreateFragment(offset, size), header, payload});
        fragment.header.SetPayloadSize(size);
        fragment.header.SetFragmentOffset(header.GetFragmentOffset() + offset);
        if (offset + size < payload->GetSize())
        {
            fragment.header.SetMoreFragments();
        }
    }
    return fragments;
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
    uint8_t bytes[UDP_HEADER_SIZE];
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

// After ns-3.48 a request keeps its first sender as IP source. Each relay adds itself to its end.
std::optional<Ipv4Address>
Datagram::GetDsrBroadcaster() const
{
    constexpr uint8_t REQUEST = 1;
    constexpr size_t TYPE = 4;
    constexpr size_t OPTION_DATA = 6;
    constexpr size_t RELAYS = 12;
    std::array<uint8_t, OPTION_DATA + UINT8_MAX> bytes{};
    size_t size = payload->CopyData(bytes.data(), bytes.size());
    size_t end = OPTION_DATA + bytes[TYPE + 1];
    if (bytes[1] != 0 || (bytes[TYPE] == REQUEST && end == RELAYS))
    {
        return header.GetSource();
    }
    if (bytes[TYPE] != REQUEST || end < RELAYS + sizeof(uint32_t) || end > size)
    {
        return std::nullopt;
    }
    return Ipv4Address::Deserialize(&bytes[end - sizeof(uint32_t)]);
}

bool
IsNeighbourPort(uint16_t port)
{
    static const auto ports = [] {
        std::bitset<UINT16_MAX + 1> all;
        all.set(MANET_PORT).set(AODV_PORT).set(OLSR_PORT);
        all.set(hc_protocol_describe(hc_gateway_protocol())->port);
        for (size_t i = 0; i < hc_protocol_count(); i++)
        {
            all.set(hc_protocol_describe(hc_protocol_at(i))->port);
        }
        return all;
    }();
    return ports[port];
}

} // namespace ns3::hopcast
