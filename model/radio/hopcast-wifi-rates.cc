// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-wifi-rates.h"

#include <algorithm>
#include <sstream>
#include <stdexcept>

namespace ns3::hopcast
{

namespace
{

constexpr double MEGA = 1e6;

std::string
ToText(double number)
{
    std::ostringstream text;
    text << number;
    return text.str();
}

/** ns-3 names a mode by its rate, or without a suffix by its number. */
std::vector<WifiRate>
MakeRates(const std::vector<double>& rates,
          const std::vector<double>& sensitivities,
          const std::string& prefix,
          const std::string& suffix = "")
{
    std::vector<WifiRate> made;
    for (size_t i = 0; i < rates.size(); i++)
    {
        std::string mode = prefix;
        mode += suffix.empty() ? std::to_string(i) : ToText(rates[i]) + suffix;
        std::replace(mode.begin(), mode.end(), '.', '_');
        made.push_back({rates[i], mode, sensitivities.at(i)});
    }
    return made;
}

std::vector<WifiProfile>
MakeProfiles()
{
    const std::vector<double> ofdm{6, 9, 12, 18, 24, 36, 48, 54};
    const std::vector<double> ofdmDbm{-82, -81, -79, -77, -74, -70, -66, -65};
    const std::vector<double> mcsDbm{-82, -79, -77, -74, -70, -66, -65, -64, -59, -57, -54, -52};
    auto b = MakeRates({1, 2, 5.5, 11}, {-80, -80, -76, -76}, "DsssRate", "Mbps");
    auto p = MakeRates({3, 4.5, 6, 9, 12, 18, 24, 27},
                       {-85, -84, -82, -80, -77, -73, -69, -68},
                       "OfdmRate",
                       "MbpsBW10MHz");
    auto n = MakeRates({6.5, 13, 19.5, 26, 39, 52, 58.5, 65}, mcsDbm, "HtMcs");
    auto ac = MakeRates({6.5, 13, 19.5, 26, 39, 52, 58.5, 65, 78}, mcsDbm, "VhtMcs");
    auto ax = MakeRates({7.3, 14.6, 21.9, 29.3, 43.9, 58.5, 65.8, 73.1, 87.8, 97.5, 109.7, 121.9},
                        mcsDbm,
                        "HeMcs");
    return {{"b", 2412 * MEGA, 20, 2, "b", b},
            {"g", 2412 * MEGA, 20, 6, "g", MakeRates(ofdm, ofdmDbm, "ErpOfdmRate", "Mbps")},
            {"a", 5180 * MEGA, 20, 6, "a", MakeRates(ofdm, ofdmDbm, "OfdmRate", "Mbps")},
            {"p", 5860 * MEGA, 10, 6, "p", p},
            {"n", 5180 * MEGA, 20, 6.5, "a", n},
            {"ac", 5180 * MEGA, 20, 6.5, "a", ac},
            {"ax", 5180 * MEGA, 20, 7.3, "a", ax}};
}

} // namespace

const std::vector<WifiProfile>&
WifiProfile::GetAll()
{
    static const std::vector<WifiProfile> profiles = MakeProfiles();
    return profiles;
}

std::vector<std::string>
WifiProfile::GetNames()
{
    std::vector<std::string> names;
    for (const WifiProfile& profile : GetAll())
    {
        names.push_back(profile.name);
    }
    return names;
}

const WifiProfile&
WifiProfile::Get(const std::string& name)
{
    std::string allowed;
    for (const WifiProfile& profile : GetAll())
    {
        if (profile.name == name)
        {
            return profile;
        }
        allowed += " " + profile.name;
    }
    throw std::invalid_argument("no standard '" + name + "'; allowed:" + allowed);
}

const WifiRate*
WifiProfile::FindRate(double megabits) const
{
    auto isIt = [megabits](const WifiRate& rate) { return rate.megabits == megabits; };
    auto found = std::find_if(rates.begin(), rates.end(), isIt);
    return found == rates.end() ? nullptr : &*found;
}

std::string
WifiProfile::DescribeRates() const
{
    std::string text = "802.11" + name + " has the rates " + ToText(rates.front().megabits);
    for (size_t i = 1; i < rates.size(); i++)
    {
        text += (i + 1 < rates.size() ? ", " : " and ") + ToText(rates[i].megabits);
    }
    return text + " Mb/s";
}

std::optional<std::string>
GetWifiMode(double rate)
{
    const WifiRate* found = WifiProfile::Get(IsOfdm(rate) ? "g" : "b").FindRate(rate / MEGA);
    return found ? std::optional(found->mode) : std::nullopt;
}

bool
IsOfdm(double rate)
{
    return WifiProfile::Get("g").FindRate(rate / MEGA) != nullptr;
}

} // namespace ns3::hopcast
