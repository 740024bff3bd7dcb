// SPDX-License-Identifier: GPL-2.0-only
/* The table of links and the buildings of a run. These functions throw std::invalid_argument. */
#ifndef HOPCAST_SIM_LINKS_H
#define HOPCAST_SIM_LINKS_H

#include "options.h"

#include "ns3/hopcast-movement-file.h"
#include "ns3/hopcast-radio-helper.h"

namespace ns3::hopcast::sim
{

/** With a movement file, the nodes are that file's, and the table's are found by their names. */
LinkFile ReadLinks(const Options& options, const std::optional<MovementFile>& movement);

/** The nodes must be in their first places. */
BuildingFile ReadBuildings(const Options& options,
                           const std::optional<MovementFile>& movement,
                           const NodeContainer& nodes);

} // namespace ns3::hopcast::sim

#endif
