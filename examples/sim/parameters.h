// SPDX-License-Identifier: GPL-2.0-only
/* Protocol parameters, for ns-3's protocols as for ours. Times are in seconds. */
#ifndef HOPCAST_PARAMETERS_H
#define HOPCAST_PARAMETERS_H

#include "ns3/hopcast-json.h"
#include "ns3/hopcast-stack-helper.h"

namespace ns3::hopcast::sim
{

/** Every protocol, with its parameters and their defaults. */
Json ListProtocols();

bool HasParameter(const ProtocolInfo& protocol, const std::string& name);

/** Sets the default of a parameter. Throws std::invalid_argument, saying what is allowed. */
void SetParameter(const ProtocolInfo& protocol, const std::string& name, const std::string& text);

/** The value that each parameter now has. */
Json GetParameters(const ProtocolInfo& protocol);

} // namespace ns3::hopcast::sim

#endif
