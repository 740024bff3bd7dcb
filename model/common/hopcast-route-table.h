// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_ROUTE_TABLE_H
#define HOPCAST_ROUTE_TABLE_H

#include "ns3/hopcast-core.h"
#include "ns3/nstime.h"

#include <string>
#include <vector>

namespace ns3::hopcast
{

/** A heading, and a line for each route. */
std::string FormatRoutes(const std::vector<hc_route>& routes, Time::Unit unit);

} // namespace ns3::hopcast

#endif
