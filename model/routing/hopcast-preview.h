// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_PREVIEW_H
#define HOPCAST_PREVIEW_H

#include "ns3/hopcast-core.h"
#include "ns3/hopcast-datagram.h"

#include <array>
#include <climits>

namespace ns3::hopcast
{

/** The first bytes of an IPv4 packet, which say what it is at less cost than a Datagram does. */
class Preview
{
  public:
    static constexpr uint32_t IP_PAYLOAD_AT = 20;
    static constexpr uint32_t UDP_PAYLOAD_AT = IP_PAYLOAD_AT + UDP_HEADER_SIZE;

    explicit Preview(const Packet& packet)
        : m_size(packet.GetSize())
    {
        packet.CopyData(m_bytes.data(), m_bytes.size());
    }

    /** Whether it has neither padding nor options, which ns-3's IP never sends. */
    bool IsPlain() const
    {
        return m_bytes[0] == PLAIN_IPV4 && m_size >= IP_PAYLOAD_AT && Read16(LENGTH_AT) == m_size;
    }

    bool IsFragment() const
    {
        return (Read16(FRAGMENT_AT) & (MORE_FRAGMENTS | OFFSET_BITS)) != 0;
    }

    bool IsLaterFragment() const
    {
        return (Read16(FRAGMENT_AT) & OFFSET_BITS) != 0;
    }

    bool HasMoreFragments() const
    {
        return (Read16(FRAGMENT_AT) & MORE_FRAGMENTS) != 0;
    }

    /** In bytes. */
    uint32_t GetFragmentOffset() const
    {
        return (Read16(FRAGMENT_AT) & OFFSET_BITS) * OFFSET_UNIT;
    }

    uint32_t GetPayloadSize() const
    {
        return m_size - IP_PAYLOAD_AT;
    }

    uint8_t GetTtl() const
    {
        return m_bytes[TTL_AT];
    }

    uint8_t GetProtocol() const
    {
        return m_bytes[PROTOCOL_AT];
    }

    hc_addr GetSource() const
    {
        return Read32(SOURCE_AT);
    }

    hc_addr GetDestination() const
    {
        return Read32(DESTINATION_AT);
    }

    /** The destination port, if a header of UDP follows. */
    std::optional<uint16_t> GetUdpPort() const
    {
        bool isUdp =
            GetProtocol() == IP_PROTOCOL_UDP && !IsLaterFragment() && m_size >= UDP_PAYLOAD_AT;
        return isUdp ? std::optional(Read16(PORT_AT)) : std::nullopt;
    }

    /** The byte at this place of IP's payload, up to the first of UDP's payload. */
    uint8_t GetPayloadByte(uint32_t place) const
    {
        return m_bytes[IP_PAYLOAD_AT + place];
    }

  private:
    static constexpr uint32_t LENGTH_AT = 2;
    static constexpr uint32_t FRAGMENT_AT = 6;
    static constexpr uint16_t MORE_FRAGMENTS = 0x2000;
    static constexpr uint16_t OFFSET_BITS = 0x1fff;
    static constexpr uint32_t OFFSET_UNIT = 8;
    static constexpr uint32_t TTL_AT = 8;
    static constexpr uint32_t PROTOCOL_AT = 9;
    static constexpr uint32_t SOURCE_AT = 12;
    static constexpr uint32_t DESTINATION_AT = 16;
    static constexpr uint32_t PORT_AT = IP_PAYLOAD_AT + 2;

    uint16_t Read16(uint32_t at) const
    {
        return m_bytes[at] << CHAR_BIT | m_bytes[at + 1];
    }

    uint32_t Read32(uint32_t at) const
    {
        return uint32_t{Read16(at)} << 2 * CHAR_BIT | Read16(at + 2);
    }

    uint32_t m_size;
    std::array<uint8_t, UDP_PAYLOAD_AT + 1> m_bytes{};
};

} // namespace ns3::hopcast

#endif
