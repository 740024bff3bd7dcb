// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-packets.h"

#include "ns3/hopcast-assigned-numbers.h"
#include "ns3/node.h"
#include "ns3/udp-header.h"

namespace ns3::hopcast
{

/** Bytes that a stack has put before a payload. ns-3 can add only a Header there. */
class StackHeader : public Header
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId type = TypeId("ns3::hopcast::StackHeader")
                                 .SetParent<Header>()
                                 .SetGroupName("Hopcast")
                                 .AddConstructor<StackHeader>();
        return type;
    }

    TypeId GetInstanceTypeId() const override
    {
        return GetTypeId();
    }

    uint32_t GetSerializedSize() const override
    {
        return size;
    }

    void Serialize(Buffer::Iterator at) const override
    {
        at.Write(bytes, size);
    }

    // Only the stack knows its size and fields, so a printed packet shows just its name.
    uint32_t Deserialize(Buffer::Iterator) override
    {
        return 0;
    }

    void Print(std::ostream&) const override
    {
    }

    const uint8_t* bytes{nullptr};
    uint32_t size{0};
};

NS_OBJECT_ENSURE_REGISTERED(StackHeader);

void
CopyBytes(const Packet& packet, Bytes& bytes)
{
    bytes.resize(packet.GetSize(), boost::container::default_init);
    packet.CopyData(bytes.data(), bytes.size());
}

ShownPacket::ShownPacket(const Packet& body, const Ipv4Header& header)
{
    hc_packet fields{const_cast<Packet*>(&body),
                     header.GetSource().Get(),
                     header.GetDestination().Get(),
                     header.GetTtl(),
                     header.GetProtocol(),
                     header.GetIdentification(),
                     header.GetFragmentOffset(),
                     !header.IsLastFragment()};
    fields.tos = header.GetTos();
    fields.length = body.GetSize();
    fields.forbids_fragments = header.IsDontFragment();
    CopyBytes(body, m_bytes);
    hc_datagram_init(this, &fields, m_bytes.data());
}

bool
ShownPacket::Read(const Packet& whole)
{
    CopyBytes(whole, m_bytes);
    return hc_datagram_read(this, const_cast<Packet*>(&whole), m_bytes.data(), m_bytes.size());
}

Ptr<Packet>
MakePayload(const hc_packet& packet, const uint8_t* prefix, size_t size)
{
    Ptr<Packet> payload = static_cast<const Packet*>(packet.handle)->Copy();
    payload->RemoveAtStart(packet.payload_at);
    if (payload->GetSize() > packet.length)
    {
        payload->RemoveAtEnd(payload->GetSize() - packet.length);
    }
    if (StackHeader header; size > 0)
    {
        header.bytes = prefix;
        header.size = size;
        payload->AddHeader(header);
    }
    return payload;
}

Ptr<Packet>
MakeUdp(const hc_udp& message, const hc_packet* cargo, Ipv4Address from, Ipv4Address to)
{
    Ptr<Packet> packet = cargo ? MakePayload(*cargo, message.bytes, message.length)
                               : Create<Packet>(message.bytes, message.length);
    UdpHeader udp;
    udp.SetSourcePort(message.port);
    udp.SetDestinationPort(message.port);
    if (Node::ChecksumEnabled())
    {
        udp.EnableChecksums();
        udp.InitializeChecksum(from, to, IP_PROTOCOL_UDP);
    }
    packet->AddHeader(udp);
    return packet;
}

Ipv4Header
MakeHeader(const hc_packet& packet, const Packet& payload)
{
    Ipv4Header header;
    header.SetSource(Ipv4Address(packet.source));
    header.SetDestination(Ipv4Address(packet.destination));
    header.SetTtl(packet.ttl);
    header.SetTos(packet.tos);
    header.SetProtocol(packet.protocol);
    header.SetIdentification(packet.identification);
    header.SetFragmentOffset(packet.fragment_offset);
    header.SetPayloadSize(payload.GetSize());
    packet.has_more_fragments ? header.SetMoreFragments() : header.SetLastFragment();
    packet.forbids_fragments ? header.SetDontFragment() : header.SetMayFragment();
    if (Node::ChecksumEnabled())
    {
        header.EnableChecksum();
    }
    return header;
}

hc_network
ToNetwork(Ipv4Address address, Ipv4Mask mask)
{
    constexpr uint8_t ADDRESS_BITS = 32;
    return {address.CombineMask(mask).Get(),
            static_cast<uint8_t>(ADDRESS_BITS - mask.GetPrefixLength())};
}

} // namespace ns3::hopcast
