// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_PACKETS_H
#define HOPCAST_PACKETS_H

#include "ns3/hopcast-link-address.h"
#include "ns3/hopcast-stack.h"
#include "ns3/ipv4-header.h"
#include "ns3/packet.h"

#include <boost/container/small_vector.hpp>

namespace ns3::hopcast
{

/** Off the heap, up to the size of a frame. */
using Bytes = boost::container::small_vector<uint8_t, 2304>;

void CopyBytes(const Packet& packet, Bytes& bytes);

/** An ns-3 packet as a stack is shown it. The handle is the Packet, which must outlive this. */
class ShownPacket : public hc_datagram
{
  public:
    ShownPacket() = default;
    ShownPacket(const Packet& body, const Ipv4Header& header);
    ShownPacket(const ShownPacket&) = delete;
    ShownPacket& operator=(const ShownPacket&) = delete;

    /** From a packet that begins with IP's header. False if it is no IPv4. */
    bool Read(const Packet& whole);

  private:
    Bytes m_bytes;
};

/** The way back: the payload of a stack's packet, behind a prefix that the stack has written. */
Ptr<Packet> MakePayload(const hc_packet& packet, const uint8_t* prefix = nullptr, size_t size = 0);
/** With its header of UDP. The payload of `cargo`, unless that is null, follows the bytes. */
Ptr<Packet> MakeUdp(const hc_udp& message,
                    const hc_packet* cargo,
                    Ipv4Address from,
                    Ipv4Address to);
Ipv4Header MakeHeader(const hc_packet& packet, const Packet& payload);

hc_network ToNetwork(Ipv4Address address, Ipv4Mask mask);

} // namespace ns3::hopcast

#endif
