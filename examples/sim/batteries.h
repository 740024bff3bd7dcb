// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_SIM_BATTERIES_H
#define HOPCAST_SIM_BATTERIES_H

#include "options.h"

#include "ns3/hopcast-measurement.h"

namespace ns3::hopcast::sim
{

/** Gives the measurement the radio's draw and, with --battery, the nodes their batteries. */
void PowerNodes(Options& options,
                const NodeContainer& nodes,
                const std::vector<std::string>& names,
                Measurement& measurement);

} // namespace ns3::hopcast::sim

#endif
