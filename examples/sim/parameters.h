// SPDX-License-Identifier: GPL-2.0-only
/* Protocol parameters, for ns-3's protocols as for ours. Times are in seconds. */
#ifndef HOPCAST_PARAMETERS_H
#define HOPCAST_PARAMETERS_H

#include "options.h"

#include "ns3/hopcast-stack-helper.h"

namespace ns3::hopcast::sim
{

/** Every protocol, with its parameters and their defaults. */
Json ListProtocols();
/** The same for hopcast's own radios. */
Json ListRadios();
Json GetRadioParameters(const Options& options);

/** Resolves --unicast, and makes --set the protocols' defaults. Throws std::invalid_argument. */
void ConfigureProtocols(Options& options);

/** What would make the results misleading, a sentence each. */
std::vector<std::string> GetWarnings(const Options& options);

/** The value that each parameter now has. */
Json GetParameters(const ProtocolInfo& protocol);

} // namespace ns3::hopcast::sim

#endif
