// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-wires.h"

#include "ns3/ipv4-routing-helper.h"
#include "ns3/ipv4-routing-table-entry.h"

namespace ns3::hopcast
{

Wires::Wires(Ptr<Ipv4> ipv4, std::optional<uint32_t> adHoc)
    : m_ipv4(ipv4),
      m_adHoc(adHoc)
{
}

bool
Wires::Has(uint32_t interface) const
{
    constexpr uint32_t LOOPBACK = 0;
    return interface != LOOPBACK && interface != m_adHoc && m_ipv4->IsUp(interface) &&
           m_ipv4->GetNAddresses(interface) > 0;
}

std::optional<uint32_t>
Wires::FindLinkWith(Ipv4Address address) const
{
    for (uint32_t i = 0; i < m_ipv4->GetNInterfaces(); i++)
    {
        if (Has(i) &&
            m_ipv4->GetAddress(i, 0).GetMask().IsMatch(m_ipv4->GetAddress(i, 0).GetLocal(),
                                                       address))
        {
            return i;
        }
    }
    return std::nullopt;
}

std::vector<std::pair<Ipv4Address, Ipv4Mask>>
Wires::FindNetworks(const Ipv4StaticRouting& table) const
{
    std::vector<std::pair<Ipv4Address, Ipv4Mask>> networks;
    for (uint32_t i = 0; i < table.GetNRoutes(); i++)
    {
        Ipv4RoutingTableEntry route = table.GetRoute(i);
        if (Has(route.GetInterface()) && !route.GetDest().IsMulticast())
        {
            networks.emplace_back(route.GetDest(), route.GetDestNetworkMask());
        }
    }
    return networks;
}

std::optional<Ipv4Address>
Wires::FindAddressFor(const Wires& other) const
{
    std::optional<Ipv4Address> found;
    for (uint32_t i = 0; i < m_ipv4->GetNInterfaces(); i++)
    {
        if (Has(i) && (!found || other.FindLinkWith(m_ipv4->GetAddress(i, 0).GetLocal())))
        {
            found = m_ipv4->GetAddress(i, 0).GetLocal();
        }
    }
    return found;
}

bool
Wires::SetHostRoute(Ipv4Address host, Ipv4Address gateway) const
{
    auto table = Ipv4RoutingHelper::GetRouting<Ipv4StaticRouting>(m_ipv4->GetRoutingProtocol());
    for (uint32_t i = table->GetNRoutes(); i-- > 0;)
    {
        if (table->GetRoute(i).IsHost() && table->GetRoute(i).GetDest() == host)
        {
            table->RemoveRoute(i);
        }
    }
    std::optional<uint32_t> link = FindLinkWith(gateway);
    if (link)
    {
        table->AddHostRouteTo(host, gateway, *link);
    }
    return link.has_value();
}

} // namespace ns3::hopcast
