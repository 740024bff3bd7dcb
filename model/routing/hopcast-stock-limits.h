// SPDX-License-Identifier: GPL-2.0-only
/* Addresses with which ns-3's own unicast protocols fail without a word. */
#ifndef HOPCAST_STOCK_LIMITS_H
#define HOPCAST_STOCK_LIMITS_H

#include "ns3/ipv4-interface-address.h"
#include "ns3/node.h"

namespace ns3::hopcast
{

enum class AddressAge
{
    FIRST,  //!< the node had it when it started
    LATE,   //!< the interface had none then
    CHANGED //!< it has taken the place of another
};

/**
 * Warns if the node runs one of them under the multicast protocol `above`, and it cannot work with
 * this address.
 */
void WarnOfStockLimits(Ptr<Node> node,
                       const std::string& above,
                       const Ipv4InterfaceAddress& address,
                       AddressAge age);

} // namespace ns3::hopcast

#endif
