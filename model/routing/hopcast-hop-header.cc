// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-hop-header.h"

#include "ns3/address-utils.h"
#include "ns3/hopcast-core.h"

namespace ns3::hopcast
{

NS_OBJECT_ENSURE_REGISTERED(HopHeader);

uint32_t
HopHeader::GetRoom(const hc_protocol_info& protocol)
{
    return protocol.header_room > 0 ? FIXED_SIZE + protocol.header_room : 0;
}

Datagram
HopHeader::Wrap(const Datagram& datagram, Ipv4Address sender)
{
    HopHeader hop;
    hop.m_nextProtocol = datagram.header.GetProtocol();
    hop.m_sender = sender;
    hop.m_content = datagram.protocolHeader;
    Ptr<Packet> payload = datagram.payload->Copy();
    payload->AddHeader(hop);
    Datagram wrapped{payload, datagram.header};
    wrapped.header.SetProtocol(PROTOCOL);
    wrapped.header.SetPayloadSize(payload->GetSize());
    return wrapped;
}

std::optional<Ipv4Address>
HopHeader::Unwrap(Datagram& datagram)
{
    uint8_t start[2];
    if (datagram.header.GetProtocol() != PROTOCOL ||
        datagram.payload->CopyData(start, sizeof start) < sizeof start ||
        start[1] > HC_MAX_HEADER || datagram.payload->GetSize() < FIXED_SIZE + start[1])
    {
        return std::nullopt;
    }
    HopHeader hop;
    Ptr<Packet> payload = datagram.payload->Copy();
    payload->RemoveHeader(hop);
    datagram.payload = payload;
    datagram.protocolHeader = hop.m_content;
    datagram.header.SetProtocol(hop.m_nextProtocol);
    datagram.header.SetPayloadSize(payload->GetSize());
    return hop.m_sender;
}

Ptr<const Packet>
HopHeader::Strip(Ptr<const Packet> packet)
{
    Datagram datagram = Datagram::FromPacket(packet);
    Unwrap(datagram);
    Ptr<Packet> plain = datagram.payload->Copy();
    plain->AddHeader(datagram.header);
    return plain;
}

uint32_t
HopHeader::GetSize(const Preview& packet)
{
    uint8_t length = packet.GetPayloadByte(1);
    bool isThere = packet.GetProtocol() == PROTOCOL && length <= HC_MAX_HEADER &&
                   packet.GetPayloadSize() >= FIXED_SIZE + length;
    return isThere ? FIXED_SIZE + length : 0;
}

bool
HopHeader::MarksQuery(const Preview& packet)
{
    return GetSize(packet) > FIXED_SIZE &&
           (packet.GetPayloadByte(FIXED_SIZE) & HC_HEADER_IS_QUERY) != 0;
}

TypeId
HopHeader::GetTypeId()
{
    static TypeId type = TypeId("ns3::hopcast::HopHeader")
                             .SetParent<Header>()
                             .SetGroupName("Hopcast")
                             .AddConstructor<HopHeader>();
    return type;
}

TypeId
HopHeader::GetInstanceTypeId() const
{
    return GetTypeId();
}

uint32_t
HopHeader::GetSerializedSize() const
{
    return FIXED_SIZE + m_content.size();
}

void
HopHeader::Serialize(Buffer::Iterator at) const
{
    at.WriteU8(m_nextProtocol);
    at.WriteU8(m_content.size());
    WriteTo(at, m_sender);
    for (uint8_t byte : m_content)
    {
        at.WriteU8(byte);
    }
}

uint32_t
HopHeader::Deserialize(Buffer::Iterator at)
{
    m_nextProtocol = at.ReadU8();
    m_content.resize(at.ReadU8());
    ReadFrom(at, m_sender);
    at.Read(m_content.data(), m_content.size());
    return GetSerializedSize();
}

void
HopHeader::Print(std::ostream& stream) const
{
    stream << "protocol " << int{m_nextProtocol} << " from " << m_sender << " with "
           << m_content.size() << " bytes";
}

} // namespace ns3::hopcast
