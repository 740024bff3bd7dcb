// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-protocols.h"

#include "ns3/hopcast-attributes.h"

#include <stdexcept>

namespace ns3::hopcast
{

namespace
{

std::vector<ProtocolInfo>
ListProtocols()
{
    std::vector<ProtocolInfo> protocols;
    for (size_t i = 0; i < hc_protocol_count(); i++)
    {
        const hc_protocol* core = hc_protocol_at(i);
        const hc_protocol_info* info = hc_protocol_describe(core);
        protocols.push_back({info->name,
                             info->summary,
                             GetProtocolTypeId(core),
                             core,
                             info->unicast != nullptr,
                             info->unicast ? info->unicast : ""});
    }
    auto add = [&protocols](const char* name, const char* summary, const char* type) {
        protocols.push_back({name, summary, TypeId::LookupByName(type), nullptr, false, ""});
    };
    add("aodv", "ns-3's AODV", "ns3::aodv::RoutingProtocol");
    add("olsr", "ns-3's OLSR", "ns3::olsr::RoutingProtocol");
    add("dsdv", "ns-3's DSDV", "ns3::dsdv::RoutingProtocol");
    add("dsr", "ns-3's DSR", "ns3::dsr::DsrRouting");
    add("ns3-flood",
        "ns-3's static multicast routes with its duplicate detection",
        "ns3::Ipv4StaticRouting");
    protocols.back().isMulticast = true;
    return protocols;
}

} // namespace

const std::vector<ProtocolInfo>&
GetProtocols()
{
    static const std::vector<ProtocolInfo> protocols = ListProtocols();
    return protocols;
}

const ProtocolInfo&
GetProtocol(const std::string& name)
{
    std::string allowed;
    for (const ProtocolInfo& protocol : GetProtocols())
    {
        if (protocol.name == name)
        {
            return protocol;
        }
        allowed += " " + protocol.name;
    }
    throw std::invalid_argument("no protocol '" + name + "'; allowed:" + allowed);
}

} // namespace ns3::hopcast
