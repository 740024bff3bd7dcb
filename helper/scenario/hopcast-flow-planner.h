// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_FLOW_PLANNER_H
#define HOPCAST_FLOW_PLANNER_H

#include "hopcast-traffic-helper.h"

namespace ns3::hopcast
{

/** Keeps this many flows going among the nodes that are present, as far as there are pairs. */
FlowPlan PlanFlows(const MovementFile& file,
                   uint32_t flowCount,
                   Period period,
                   std::optional<uint32_t> sink);

} // namespace ns3::hopcast

#endif
