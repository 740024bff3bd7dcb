// SPDX-License-Identifier: GPL-2.0-only
/* Fits the protocols' parameters to a run's options. */
#ifndef HOPCAST_CONFIGURE_H
#define HOPCAST_CONFIGURE_H

#include "options.h"

namespace ns3::hopcast::sim
{

/** Resolves --unicast, and makes --set the protocols' defaults. Throws std::invalid_argument. */
void ConfigureProtocols(Options& options);

/** What would make the results misleading, a sentence each. */
std::vector<std::string> GetWarnings(const Options& options);

} // namespace ns3::hopcast::sim

#endif
