// SPDX-License-Identifier: GPL-2.0-only
/* The core's protocols as ns-3 types, and their parameters as attributes. */
#ifndef HOPCAST_ATTRIBUTES_H
#define HOPCAST_ATTRIBUTES_H

#include "ns3/hopcast-core.h"
#include "ns3/type-id.h"

#include <optional>

namespace ns3::hopcast
{

/** The type of a protocol of the core, such as ns3::hopcast::Nvsp. */
TypeId GetProtocolTypeId(const hc_protocol* protocol);

/** The protocol of such a type, or null. */
const hc_protocol* FindProtocol(TypeId type);

/** A parameter's value as the TimeValue, UintegerValue, DoubleValue or BooleanValue of its type. */
Ptr<AttributeValue> ToAttribute(hc_param_type type, double value);

/** The parameter type that has this checker's kind of value, if there is one. */
std::optional<hc_param_type> GetParameterType(const AttributeChecker& checker);

/** The reverse of ToAttribute. */
double FromAttribute(hc_param_type type, const AttributeValue& value);

} // namespace ns3::hopcast

#endif
