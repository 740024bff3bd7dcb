// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-protocol-types.h"

#include "ns3/hopcast-multicast-protocol.h"

#include <stdexcept>

namespace ns3::hopcast
{

void
CheckTypeIsFree(const hc_protocol* protocol)
{
    const hc_protocol_info* info = hc_protocol_describe(protocol);
    std::string name = info->name;
    TypeId parent = info->unicast ? MulticastProtocol::GetTypeId() : RoutingProtocol::GetTypeId();
    if (TypeId other; TypeId::LookupByNameFailSafe(GetTypeName(protocol), &other))
    {
        throw std::invalid_argument(name + ": its type would be " + other.GetName() +
                                    ", which exists; choose another name");
    }
    for (size_t i = 0; i < hc_protocol_param_count(protocol); i++)
    {
        const char* parameter = hc_protocol_param(protocol, i).name;
        if (TypeId::AttributeInformation other; parent.LookupAttributeByName(parameter, &other))
        {
            throw std::invalid_argument(name + ": every protocol has an attribute " + parameter +
                                        "; give the parameter another name");
        }
    }
}

void
RegisterType(const hc_protocol* protocol)
{
    TypeId type = TypeId(GetTypeName(protocol).c_str()).SetGroupName("Hopcast");
    if (hc_protocol_describe(protocol)->unicast)
    {
        type.SetParent<MulticastProtocol>().AddConstructor<MulticastProtocol>();
    }
    else
    {
        type.SetParent<RoutingProtocol>().AddConstructor<RoutingProtocol>();
    }
    AddParameters(type, protocol);
}

namespace
{

/** Registers the types when the library loads, so that Config and CommandLine know them. */
const struct Registration
{
    Registration()
    {
        for (const hc_protocol* protocol : GetCoreProtocols())
        {
            RegisterType(protocol);
        }
    }
} g_registration;

} // namespace

} // namespace ns3::hopcast
