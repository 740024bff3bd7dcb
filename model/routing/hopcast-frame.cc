// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-frame.h"

#include "hopcast-hop-header.h"
#include "hopcast-preview.h"

#include <climits>
#include <numeric>

namespace ns3::hopcast
{

NS_OBJECT_ENSURE_REGISTERED(FrameReader);

LinkAddress::LinkAddress(const Address& address)
    : address(address)
{
    uint8_t bytes[Address::MAX_SIZE];
    uint32_t length = address.CopyTo(bytes);
    number = std::accumulate(bytes, bytes + length, uint64_t{0}, [](uint64_t sum, uint8_t byte) {
        return sum << CHAR_BIT | byte;
    });
}

TypeId
FrameReader::GetTypeId()
{
    static TypeId type =
        TypeId("ns3::hopcast::FrameReader").SetParent<Object>().SetGroupName("Hopcast");
    return type;
}

Ptr<FrameReader>
FrameReader::Of(Ptr<Channel> channel)
{
    auto reader = channel->GetObject<FrameReader>();
    if (!reader)
    {
        reader = CreateObject<FrameReader>();
        channel->AggregateObject(reader);
    }
    return reader;
}

void
FrameReader::DoDispose()
{
    m_frame = {};
    Object::DoDispose();
}

void
FrameReader::Parse(const Ptr<const Packet>& packet, const Mac48Address& from)
{
    Preview preview(*packet);
    m_from = from;
    m_frame.packet = packet;
    m_frame.sender = LinkAddress(from);
    m_frame.source = Ipv4Address(preview.GetSource());
    m_frame.destination = preview.GetDestination();
    m_frame.parcel = nullptr;
    if (!preview.IsPlain())
    {
        m_frame.kind = Frame::Kind::ODD;
    }
    else if (hc_is_routed_group(m_frame.destination))
    {
        Datagram datagram = Datagram::FromPacket(packet);
        m_frame.kind = Frame::Kind::GROUP;
        m_frame.hopSender = HopHeader::Unwrap(datagram);
        m_frame.parcel = Create<Parcel>(std::move(datagram), false);
    }
    else if (auto port = preview.GetUdpPort();
             port && !preview.IsFragment() && IsNeighbourPort(*port))
    {
        m_frame.kind = Frame::Kind::MESSAGE;
        m_frame.port = *port;
        m_frame.ttl = preview.GetTtl();
        Bytes bytes = GetBytes(*packet);
        m_frame.message.assign(bytes.begin() + Preview::UDP_PAYLOAD_AT, bytes.end());
    }
    else
    {
        m_frame.kind = Frame::Kind::OTHER;
    }
}

} // namespace ns3::hopcast
