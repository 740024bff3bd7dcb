// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_DATAGRAM_H
#define HOPCAST_DATAGRAM_H

#include "ns3/ipv4-header.h"
#include "ns3/packet.h"

#include <optional>
#include <vector>

namespace ns3::hopcast
{

/** Assigned numbers, whose names in ns-3 differ between its releases. */
constexpr uint16_t ETHER_TYPE_IPV4 = 0x0800;
constexpr uint16_t ETHER_TYPE_ARP = 0x0806;
constexpr uint16_t ETHER_TYPE_IPV6 = 0x86dd;
constexpr uint8_t IP_PROTOCOL_ICMP = 1;
constexpr uint8_t IP_PROTOCOL_TCP = 6;
constexpr uint8_t IP_PROTOCOL_UDP = 17;
constexpr uint8_t IP_PROTOCOL_DSR = 48;
constexpr uint32_t UDP_HEADER_SIZE = 8;
/** The first byte of an IPv4 header without options. */
constexpr uint8_t PLAIN_IPV4 = 0x45;

/** An IPv4 packet or fragment, with its header taken off as the IP layer passes it around. */
struct Datagram
{
    Ptr<const Packet> payload;
    Ipv4Header header;
    Ptr<const Packet> wholePayload{};      //!< of the datagram that Fragment made this from
    std::vector<uint8_t> protocolHeader{}; //!< which a HopHeader carries

    /** The IPv4 packet in the body of an 802.11 data frame, if it holds one. */
    static std::optional<Datagram> FromFrameBody(Ptr<const Packet> body);

    /** The same for a payload of this EtherType. */
    static std::optional<Datagram> FromPayload(Ptr<const Packet> payload, uint16_t protocol);

    /** Takes the header off an IPv4 packet. */
    static Datagram FromPacket(Ptr<const Packet> packet);

    /** The datagram itself, or its fragments of at most this many bytes with their headers. */
    std::vector<Datagram> Fragment(uint32_t largest) const;

    /** The source and destination of UDP or TCP, behind a DSR header too. Later fragments have
     * none. */
    std::optional<std::pair<uint16_t, uint16_t>> GetPorts() const;
    /** The second of those, for UDP alone. */
    std::optional<uint16_t> GetUdpPort() const;

    /** The IP protocol of the payload, behind a DSR header too. */
    uint8_t GetTransport() const;

    /** Whether it is a message of ns-3's DSR, and not data that DSR carries. */
    bool IsDsrControl() const;

    /** The neighbour that has put this broadcast of ns-3's DSR on the air, if it says. */
    std::optional<Ipv4Address> GetDsrBroadcaster() const;
};

constexpr uint16_t AODV_PORT = 654;
constexpr uint16_t OLSR_PORT = 698;
/** RFC 5498's, for packets in the format of RFC 5444. ns-3's DSDV uses it too. */
constexpr uint16_t MANET_PORT = 269;
/** Messages of a multicast protocol that the unicast protocol carries over many hops. */
constexpr uint16_t ROUTED_PORT = 49102;
/** Group packets inside unicast ones. They are data. */
constexpr uint16_t TUNNEL_PORT = 49103;
/** Packets to and from a gateway, inside others; and what gateways tell each other by wire. */
constexpr uint16_t GATEWAY_TUNNEL_PORT = 49105;
constexpr uint16_t BINDING_PORT = 49106;

/** Whether hopcast's protocols, or ns-3's, send messages for their neighbours to this UDP port. */
bool IsNeighbourPort(uint16_t port);

} // namespace ns3::hopcast

#endif
