// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-link-address.h"

#include <climits>
#include <numeric>

namespace ns3::hopcast
{

// An address that is shorter than a MAC's may well be 0, so a 1 is put before it.
hc_link_address
ToLinkAddress(const Address& address)
{
    constexpr uint32_t MAC_SIZE = 6;
    uint8_t bytes[Address::MAX_SIZE];
    uint32_t size = address.CopyTo(bytes);
    auto append = [](hc_link_address sum, uint8_t byte) { return sum << CHAR_BIT | byte; };
    return std::accumulate(bytes, bytes + size, hc_link_address{size < MAC_SIZE}, append);
}

Address
ToAddress(hc_link_address address, Address like)
{
    uint8_t bytes[Address::MAX_SIZE];
    for (size_t i = like.GetLength(); i-- > 0; address >>= CHAR_BIT)
    {
        bytes[i] = static_cast<uint8_t>(address);
    }
    like.CopyFrom(bytes, like.GetLength());
    return like;
}

} // namespace ns3::hopcast
