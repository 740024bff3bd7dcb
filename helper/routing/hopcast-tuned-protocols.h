// SPDX-License-Identifier: GPL-2.0-only
/* ns-3's own protocols, with the settings that scripts/studies/tuning.toml finds best. */
#ifndef HOPCAST_TUNED_PROTOCOLS_H
#define HOPCAST_TUNED_PROTOCOLS_H

#include "ns3/hopcast-protocol-info.h"

namespace ns3::hopcast
{

/** An entry such as "aodv-tuned" for each of these that has been tuned. */
std::vector<ProtocolInfo> DescribeTunedProtocols(const std::vector<ProtocolInfo>& stock);

/**
 * The value that a new instance gets. A default that the user has set, by Config::SetDefault or on
 * the command line, holds over the protocol's setting, even if it is ns-3's own value again.
 */
Ptr<AttributeValue> GetInitialValue(const ProtocolInfo& protocol,
                                    const TypeId::AttributeInformation& attribute);

} // namespace ns3::hopcast

#endif
