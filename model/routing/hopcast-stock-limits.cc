// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-stock-limits.h"

#include "ns3/hopcast-warnings.h"

namespace ns3::hopcast
{

namespace
{

struct Limits
{
    const char* name;
    const char* type;
    bool needsSubnet;
    bool needsEarlyAddress;
    bool needsFixedAddress;
};

constexpr Limits LIMITS[] = {
    {"AODV", "ns3::aodv::RoutingProtocol", true, false, false},
    {"OLSR", "ns3::olsr::RoutingProtocol", true, true, true},
    {"DSDV", "ns3::dsdv::RoutingProtocol", false, true, true},
    {"DSR", "ns3::dsr::DsrRouting", true, false, true},
};

void
WarnOf(const Limits& limits, const std::string& above, const char* cause)
{
    Warn(std::string("ns-3's ") + limits.name + " under " + above + " cannot work with " + cause +
         ", and what relies on its routes is lost. Give SetUnicast one of hopcast's protocols.");
}

} // namespace

void
WarnOfStockLimits(Ptr<Node> node,
                  const std::string& above,
                  const Ipv4InterfaceAddress& address,
                  AddressAge age)
{
    for (const Limits& limits : LIMITS)
    {
        if (!node->GetObject<Object>(TypeId::LookupByName(limits.type)))
        {
            continue;
        }
        if (limits.needsSubnet && address.GetMask() == Ipv4Mask::GetOnes())
        {
            WarnOf(limits, above, "a /32 address");
        }
        if (limits.needsEarlyAddress && age == AddressAge::LATE)
        {
            WarnOf(limits, above, "an interface that is added after the start");
        }
        if (limits.needsFixedAddress && age == AddressAge::CHANGED)
        {
            WarnOf(limits, above, "an address that changes");
        }
    }
}

} // namespace ns3::hopcast
