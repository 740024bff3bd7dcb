// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_PROTOCOLS_H
#define HOPCAST_PROTOCOLS_H

#include "ns3/hopcast-core.h"
#include "ns3/type-id.h"

#include <string>
#include <vector>

namespace ns3::hopcast
{

/** A routing protocol that StackHelper can install: one of hopcast's, or one of ns-3's own. */
struct ProtocolInfo
{
    std::string name;
    std::string summary;
    TypeId type;             //!< its attributes are the protocol's parameters
    const hc_protocol* core; //!< null for ns-3's own
    bool isMulticast;
    std::string unicast; //!< what a multicast protocol wraps by default
};

const std::vector<ProtocolInfo>& GetProtocols();

/** Throws std::invalid_argument, listing the names, for an unknown one. */
const ProtocolInfo& GetProtocol(const std::string& name);

} // namespace ns3::hopcast

#endif
