// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-wifi-rates.h"

#include <map>
#include <set>

namespace ns3::hopcast
{

std::optional<std::string>
GetWifiMode(double rate)
{
    static const std::map<double, std::string> dsss{{1, "1"}, {2, "2"}, {5.5, "5_5"}, {11, "11"}};
    double mega = rate / 1e6;
    if (dsss.count(mega) > 0)
    {
        return "DsssRate" + dsss.at(mega) + "Mbps";
    }
    if (IsOfdm(rate))
    {
        return "ErpOfdmRate" + std::to_string(static_cast<int>(mega)) + "Mbps";
    }
    return std::nullopt;
}

bool
IsOfdm(double rate)
{
    static const std::set<double> ofdm{6, 9, 12, 18, 24, 36, 48, 54};
    return ofdm.count(rate / 1e6) > 0;
}

bool
AreOfOneStandard(double rate, double other)
{
    return GetWifiMode(rate) && GetWifiMode(other) && IsOfdm(rate) == IsOfdm(other);
}

} // namespace ns3::hopcast
