// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_OPTION_TABLE_H
#define HOPCAST_OPTION_TABLE_H

#include "option.h"

namespace ns3::hopcast::sim
{

/** The options of hopcast-sim, with their defaults. */
std::vector<Option> MakeOptionTable();

/** The same table, for --list. */
Json ListOptions();

/** The option that takes the place of this ns-3 attribute's default, or null. */
const char* FindOverridingOption(const std::string& attribute);

} // namespace ns3::hopcast::sim

#endif
