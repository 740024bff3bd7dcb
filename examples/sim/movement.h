// SPDX-License-Identifier: GPL-2.0-only
/* The movement file of a run: reading it, telling how it was read, and the names of its nodes. */
#ifndef HOPCAST_SIM_MOVEMENT_H
#define HOPCAST_SIM_MOVEMENT_H

#include "options.h"

#include "ns3/hopcast-movement-file.h"

namespace ns3::hopcast::sim
{

MovementFile ReadMovementFile(const Options& options);

Json Describe(const MovementReading& reading, const std::vector<std::string>& names);
Json DescribeOrigin(const Vector& origin);

/**
 * The node that an option means. Digits alone are always hopcast's own number, and anything else is
 * one of the names, which may be none. Throws std::invalid_argument.
 */
uint32_t ParseNode(const std::string& text, uint32_t count, const std::vector<std::string>& names);

} // namespace ns3::hopcast::sim

#endif
