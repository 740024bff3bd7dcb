// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_HOP_HEADER_H
#define HOPCAST_HOP_HEADER_H

#include "ns3/header.h"
#include "ns3/hopcast-preview.h"

namespace ns3::hopcast
{

/**
 * Carries a protocol's own header, and the sender's address, over one hop. It stands between the
 * IP header and the payload of each packet or fragment that needs one, and is gone before IP
 * reassembles.
 */
class HopHeader : public Header
{
  public:
    /** One of the two that RFC 3692 sets aside for experiments. */
    static constexpr uint8_t PROTOCOL = 253;
    /** Without the protocol's own header. */
    static constexpr uint32_t FIXED_SIZE = 6;

    /** How much a source must leave free for this protocol's. */
    static uint32_t GetRoom(const hc_protocol_info& protocol);

    /** The datagram as it goes on the air. */
    static Datagram Wrap(const Datagram& datagram, Ipv4Address sender);
    /** Undoes Wrap. @return the sender; nothing, and no change, if there is no such header */
    static std::optional<Ipv4Address> Unwrap(Datagram& datagram);

    /** The same for a whole IPv4 packet. */
    static Ptr<const Packet> Strip(Ptr<const Packet> packet);

    /** That of the packet's own; 0 if it has none. */
    static uint32_t GetSize(const Preview& packet);
    /** Whether a data packet is flooded to do a control message's work as well. */
    static bool MarksQuery(const Preview& packet);

    static TypeId GetTypeId();
    TypeId GetInstanceTypeId() const override;
    uint32_t GetSerializedSize() const override;
    void Serialize(Buffer::Iterator at) const override;
    uint32_t Deserialize(Buffer::Iterator at) override;
    void Print(std::ostream& stream) const override;

  private:
    uint8_t m_nextProtocol{0};
    Ipv4Address m_sender;
    std::vector<uint8_t> m_content;
};

} // namespace ns3::hopcast

#endif
