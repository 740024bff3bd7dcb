// SPDX-License-Identifier: GPL-2.0-only
/* What a trace says about the links, and about the buildings that weaken them. */
#ifndef HOPCAST_SIM_TRACED_LINKS_H
#define HOPCAST_SIM_TRACED_LINKS_H

#include "ns3/hopcast-building-file.h"
#include "ns3/hopcast-oracle.h"
#include "ns3/hopcast-trace-writer.h"

namespace ns3::hopcast::sim
{

/** The keys of a state that tell who is linked, and how well. The manual lists them. */
Json DescribeLinks(const NodeContainer& nodes, const TopologyOracle& oracle);

/** The sender, the receiver and the chance that a frame arrives, wherever there is one. */
Json ListChances(const NodeContainer& nodes, const TopologyOracle& oracle);

void TraceBuildings(const BuildingFile& buildings, const TraceWriter& writer);

} // namespace ns3::hopcast::sim

#endif
