// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_STOCK_PROTOCOLS_H
#define HOPCAST_STOCK_PROTOCOLS_H

#include "ns3/hopcast-protocol-info.h"

namespace ns3::hopcast
{

/** The entries of ns-3's own protocols. */
std::vector<ProtocolInfo> DescribeStockProtocols();

} // namespace ns3::hopcast

#endif
