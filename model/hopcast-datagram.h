// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_DATAGRAM_H
#define HOPCAST_DATAGRAM_H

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

    /** The IPv4 packet in the body of an 802.11 data frame, if it holds one. */
    static std::optional<Datagram> FromFrameBody(Ptr<const Packet> body);

    /** The UDP destination port. Other protocols and later fragments have none. */
    std::optional<uint16_t> GetUdpPort() const;
};

/** Whether one of the core's protocols sends its control messages to this UDP port. */
bool IsCorePort(uint16_t port);

} // namespace ns3::hopcast

#endif
