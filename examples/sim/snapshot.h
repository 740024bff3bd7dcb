// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_SNAPSHOT_H
#define HOPCAST_SNAPSHOT_H

#include "ns3/hopcast-measurement.h"
#include "ns3/hopcast-traffic-helper.h"

namespace ns3::hopcast::sim
{

/** The network at this moment. The manual lists the keys. */
Json TakeSnapshot(const NodeContainer& nodes,
                  const std::vector<Group>& groups,
                  const Measurement& measurement);

/** The same for the trace: without hops and trails, and with trees and the radios that are off. */
Json TakeState(const NodeContainer& nodes,
               const std::vector<Group>& groups,
               const Measurement& measurement);

} // namespace ns3::hopcast::sim

#endif
