// SPDX-License-Identifier: GPL-2.0-only
/* The catalogue of the protocols that can be chosen by name. */
#ifndef HOPCAST_PROTOCOLS_H
#define HOPCAST_PROTOCOLS_H

#include "ns3/hopcast-protocol-info.h"

namespace ns3::hopcast
{

/** hopcast's, ns-3's own, and those that have been added. An entry stays where it is. */
const std::vector<ProtocolInfo>& GetProtocols();

/**
 * By its name, or by the name of its TypeId. Any other Ipv4RoutingProtocol's type gets an entry as
 * it is asked for. Throws std::invalid_argument, saying what is allowed.
 */
const ProtocolInfo& GetProtocol(const std::string& name);

/** The entry for a protocol of the core, whose type must be registered. */
ProtocolInfo DescribeCoreProtocol(const hc_protocol* core);

/** Throws std::invalid_argument if its name is taken. */
const ProtocolInfo& AddProtocol(ProtocolInfo protocol);

/** A protocol on a node. */
struct ProtocolInstance
{
    const ProtocolInfo* protocol;
    Ptr<Object> object;
};

/** Those of the catalogue that the node runs, in its order. A tuned one counts as the plain. */
std::vector<ProtocolInstance> FindProtocols(Ptr<Node> node);

/** Whether the node runs a protocol that is neither hopcast's nor one of ns-3's that it knows. */
bool RunsForeignProtocol(Ptr<Node> node);

/** That of the first unicast protocol on the node that offers one, or an empty one. */
UnicastAccess FindUnicastAccess(Ptr<Node> node);

} // namespace ns3::hopcast

#endif
