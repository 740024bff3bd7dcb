// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-icmp.h"

#include "hopcast-assigned-numbers.h"

#include "ns3/icmpv4.h"

namespace ns3::hopcast
{

bool
IsComplaintAboutAGroup(Ptr<const Packet> body, const Ipv4Header& header)
{
    constexpr uint32_t UNUSED_SIZE = 4;
    constexpr uint32_t DESTINATION_AT = UNUSED_SIZE + 16;
    uint8_t bytes[DESTINATION_AT + sizeof(uint32_t)];
    return header.GetProtocol() == IP_PROTOCOL_ICMP && body &&
           body->GetSize() == Icmpv4TimeExceeded().GetSerializedSize() &&
           body->CopyData(bytes, sizeof bytes) == sizeof bytes &&
           bytes[UNUSED_SIZE] == PLAIN_IPV4 &&
           Ipv4Address::Deserialize(bytes + DESTINATION_AT).IsMulticast();
}

} // namespace ns3::hopcast
