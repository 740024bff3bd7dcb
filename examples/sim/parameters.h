// SPDX-License-Identifier: GPL-2.0-only
/* Protocol parameters, for ns-3's protocols as for ours. Times are in seconds. */
#ifndef HOPCAST_PARAMETERS_H
#define HOPCAST_PARAMETERS_H

#include "options.h"

#include "ns3/hopcast-stack-helper.h"

#include <optional>

namespace ns3::hopcast::sim
{

/** Every protocol, with its parameters and their defaults. */
Json ListProtocols();
/** The same for hopcast's own radios. */
Json ListRadios();
/** And for the gateways, which only a script can have. */
Json DescribeGateways();
Json GetRadioParameters(const Options& options);

/** One of hopcast's own radios, as far as its parameters go. */
std::optional<ProtocolInfo> FindRadio(const std::string& model);

/** Makes the text the parameter's default. Throws std::invalid_argument. */
void SetParameter(const ProtocolInfo& protocol, const std::string& name, const std::string& text);

/** The value of a time parameter, or 0 if the protocol has none of that name. */
double GetSeconds(const ProtocolInfo& protocol, const std::string& name);

/** The value that each parameter now has. */
Json GetParameters(const ProtocolInfo& protocol);
/** The same with their bounds. */
std::vector<Option> GetOptions(const ProtocolInfo& protocol);

} // namespace ns3::hopcast::sim

#endif
