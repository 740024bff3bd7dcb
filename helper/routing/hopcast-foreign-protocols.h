// SPDX-License-Identifier: GPL-2.0-only
/* Anyone's Ipv4RoutingProtocol, known only by its TypeId. */
#ifndef HOPCAST_FOREIGN_PROTOCOLS_H
#define HOPCAST_FOREIGN_PROTOCOLS_H

#include "ns3/hopcast-protocol-info.h"

namespace ns3::hopcast
{

/**
 * Loads a plug-in, or a shared library with ns-3 types. Throws std::invalid_argument with the
 * cause, also if it defines a type that a library before it has.
 */
void LoadLibrary(const std::string& path);

/**
 * An entry of this name for a type, to give to AddProtocol. A type that is not registered is looked
 * for among the libraries beside ns-3's own. Throws std::invalid_argument if it cannot be used.
 */
ProtocolInfo DescribeProtocol(const std::string& name, const std::string& typeName);

/** Makes protocols of this type and aggregates each to its node, as ns-3's own helpers do. */
std::unique_ptr<Ipv4RoutingHelper> MakeTypeHelper(TypeId type);

} // namespace ns3::hopcast

#endif
