// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_LINK_ADDRESS_H
#define HOPCAST_LINK_ADDRESS_H

#include "ns3/address.h"
#include "ns3/hopcast-core.h"

namespace ns3::hopcast
{

/** A device's address as the core has it, which is never 0. */
hc_link_address ToLinkAddress(const Address& address);
/** The other way, for a device whose own address is `like`. */
Address ToAddress(hc_link_address address, Address like);

} // namespace ns3::hopcast

#endif
