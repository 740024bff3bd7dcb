// SPDX-License-Identifier: GPL-2.0-only
/* Gives each protocol of the core its ns-3 type. */
#include "hopcast-multicast-protocol.h"

namespace ns3::hopcast
{

namespace
{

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

/** Registers the types when the library loads, so that Config and CommandLine know them. */
const struct Registration
{
    Registration()
    {
        for (size_t i = 0; i < hc_protocol_count(); i++)
        {
            RegisterType(hc_protocol_at(i));
        }
    }
} g_registration;

} // namespace

} // namespace ns3::hopcast
