// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-datagram.h"

#include "ns3/hopcast-core.h"
#include "ns3/ipv4-l3-protocol.h"
#include "ns3/llc-snap-header.h"
#include "ns3/node.h"
#include "ns3/udp-header.h"
#include "ns3/udp-l4-protocol.h"

namespace ns3::hopcast
{

std::optional<Datagram>
Datagram::FromFrameBody(Ptr<const Packet> body)
{
    Ptr<Packet> payload = body->Copy();
    LlcSnapHeader llc;
    payload->RemoveHeader(llc);
    if (llc.GetType() != Ipv4L3Protocol::PROT_NUMBER)
    {
        return std::nullopt;
    }
    Ipv4Header header;
    if (Node::ChecksumEnabled())
    {
        header.EnableChecksum();
    }
    payload->RemoveHeader(header);
    return Datagram{payload, header};
}

std::optional<uint16_t>
Datagram::GetUdpPort() const
{
    UdpHeader udp;
    if (header.GetProtocol() != UdpL4Protocol::PROT_NUMBER || header.GetFragmentOffset() != 0 ||
        payload->GetSize() < udp.GetSerializedSize())
    {
        return std::nullopt;
    }
    payload->PeekHeader(udp);
    return udp.GetDestinationPort();
}

bool
IsCorePort(uint16_t port)
{
    for (size_t i = 0; i < hc_protocol_count(); i++)
    {
        if (hc_protocol_describe(hc_protocol_at(i))->port == port)
        {
            return true;
        }
    }
    return false;
}

} // namespace ns3::hopcast
