// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_PACKET_HEAD_H
#define HOPCAST_PACKET_HEAD_H

#include "ns3/hopcast-stack.h"
#include "ns3/packet.h"

#include <array>

namespace ns3::hopcast
{

/** The first bytes of an IPv4 packet as the core reads them, at less cost than a Datagram. */
class PacketHead : public hc_datagram
{
  public:
    /** All its fields are 0 for bytes that are no IPv4 packet. */
    explicit PacketHead(const Packet& whole)
        : hc_datagram{}
    {
        whole.CopyData(m_bytes.data(), m_bytes.size());
        if (!hc_datagram_read(this, nullptr, m_bytes.data(), whole.GetSize()))
        {
            packet = {};
        }
    }

    PacketHead(const PacketHead&) = delete;
    PacketHead& operator=(const PacketHead&) = delete;

    bool IsFragment() const
    {
        return packet.fragment_offset != 0 || packet.has_more_fragments;
    }

    /** The first byte of UDP's payload, or 0. */
    uint8_t GetMessageType() const
    {
        return port != 0 && packet.length > HC_UDP_HEADER_SIZE ? payload[HC_UDP_HEADER_SIZE] : 0;
    }

  private:
    std::array<uint8_t, HC_DATAGRAM_HEAD> m_bytes;
};

} // namespace ns3::hopcast

#endif
