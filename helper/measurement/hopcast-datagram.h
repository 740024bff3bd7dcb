// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_DATAGRAM_H
#define HOPCAST_DATAGRAM_H

#include "ns3/hopcast-assigned-numbers.h"
#include "ns3/hopcast-stack.h"
#include "ns3/ipv4-header.h"
#include "ns3/packet.h"

#include <optional>

namespace ns3::hopcast
{

/** An IPv4 packet or fragment, with its header taken off as the IP layer passes it around. */
struct Datagram
{
    Ptr<const Packet> payload;
    Ipv4Header header;

    /** Takes the header off an IPv4 packet. */
    static Datagram FromPacket(Ptr<const Packet> packet);

    /** The source and destination of UDP or TCP, behind a DSR header too. Later fragments have
     * none. */
    std::optional<std::pair<uint16_t, uint16_t>> GetPorts() const;
    /** The second of those, for UDP alone. */
    std::optional<uint16_t> GetUdpPort() const;

    /** The IP protocol of the payload, behind a DSR header too. */
    uint8_t GetTransport() const;

    /** Whether it is a message of ns-3's DSR, and not data that DSR carries. */
    bool IsDsrControl() const;
};

} // namespace ns3::hopcast

#endif
