// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_WIFI_RATES_H
#define HOPCAST_WIFI_RATES_H

#include <optional>
#include <string>
#include <vector>

namespace ns3::hopcast
{

struct WifiRate
{
    double megabits; //!< a second
    std::string mode;
    double sensitivityDbm; //!< the power at which IEEE 802.11 demands that it be received
};

/** A standard of 802.11 on ns-3's first channel for it, with one antenna and at most 20 MHz. */
struct WifiProfile
{
    static const std::vector<WifiProfile>& GetAll();
    static std::vector<std::string> GetNames();
    /** Throws std::invalid_argument. */
    static const WifiProfile& Get(const std::string& name);

    /** Null if it has none such. */
    const WifiRate* FindRate(double megabits) const;
    /** As "802.11b has the rates 1, 2, 5.5 and 11 Mb/s". */
    std::string DescribeRates() const;

    std::string name;
    double frequency; //!< Hz
    double widthMhz;
    double usualRate;         //!< Mb/s
    std::string broadcastsAs; //!< the standard whose rates its broadcasts and control frames have
    std::vector<WifiRate> rates;
};

/** ns-3's name for the mode of 802.11b or g that has this rate in b/s, if there is one. */
std::optional<std::string> GetWifiMode(double rate);

/** Whether it is a rate of 802.11g. */
bool IsOfdm(double rate);

} // namespace ns3::hopcast

#endif
