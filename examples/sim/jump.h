// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_JUMP_H
#define HOPCAST_JUMP_H

#include "options.h"

#include "ns3/hopcast-measurement.h"
#include "ns3/hopcast-traffic-helper.h"

namespace ns3::hopcast::sim
{

/** Sets up the jump that the options ask for, if any. Throws std::invalid_argument. */
void ScheduleJump(Options& options,
                  const NodeContainer& nodes,
                  const std::vector<Group>& groups,
                  Measurement& measurement);

} // namespace ns3::hopcast::sim

#endif
