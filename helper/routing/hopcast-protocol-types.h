// SPDX-License-Identifier: GPL-2.0-only
/* Gives each protocol of the core, built in or loaded, its ns-3 type. */
#ifndef HOPCAST_PROTOCOL_TYPES_H
#define HOPCAST_PROTOCOL_TYPES_H

#include "ns3/hopcast-core.h"

namespace ns3::hopcast
{

/** Throws std::invalid_argument if the type's name, or that of an attribute, is taken. */
void CheckTypeIsFree(const hc_protocol* protocol);

void RegisterType(const hc_protocol* protocol);

} // namespace ns3::hopcast

#endif
