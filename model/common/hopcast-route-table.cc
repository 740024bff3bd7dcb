// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-route-table.h"

#include "ns3/ipv4-address.h"
#include "ns3/simulator.h"

#include <iomanip>
#include <sstream>

namespace ns3::hopcast
{

namespace
{

template <typename T>
std::string
ToText(const T& value)
{
    std::ostringstream text;
    text << value;
    return text.str();
}

} // namespace

std::string
FormatRoutes(const std::vector<hc_route>& routes, Time::Unit unit)
{
    constexpr int COLUMN = 20;
    constexpr int ADDRESS_BITS = 32;
    std::ostringstream table;
    auto printRow = [&table](const auto&... cells) {
        ((table << std::left << std::setw(COLUMN) << ToText(cells)), ...) << "\n";
    };
    printRow("Source", "Destination", "Next hop", "Hops", "Expires in");
    for (const hc_route& route : routes)
    {
        std::string prefix =
            route.host_bits > 0 ? "/" + ToText(ADDRESS_BITS - route.host_bits) : "";
        printRow(Ipv4Address(route.source),
                 ToText(Ipv4Address(route.destination)) + prefix,
                 Ipv4Address(route.next_hop),
                 route.hop_count,
                 (NanoSeconds(route.expires) - Now()).As(unit));
    }
    return table.str();
}

} // namespace ns3::hopcast
