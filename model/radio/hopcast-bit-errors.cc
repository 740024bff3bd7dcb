// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-bit-errors.h"

#include "hopcast-wifi-rates.h"

#include "ns3/wifi-tx-vector.h"

// In ns-3.35 this header does not compile unless <vector> has come before.
#include "ns3/table-based-error-rate-model.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <optional>

namespace ns3::hopcast
{

namespace
{

constexpr double STEPS_PER_DECADE = 100;
constexpr int MOST_STEPS = 400;
/** The size that ns-3's tables for OFDM were made for. */
constexpr double REFERENCE_BITS = 1458 * 8;
constexpr double LEAST_CHANCE = 1e-300;

} // namespace

double
GetLogBitSurvival(double rate, double ratio)
{
    static std::map<double, std::array<std::optional<double>, 2 * MOST_STEPS + 1>> tables;
    double steps = std::clamp<double>(std::round(STEPS_PER_DECADE * std::log10(ratio)),
                                      -MOST_STEPS,
                                      MOST_STEPS);
    std::optional<double>& known = tables[rate][static_cast<size_t>(steps + MOST_STEPS)];
    if (!known)
    {
        std::optional<std::string> name = GetWifiMode(rate);
        NS_ABORT_MSG_UNLESS(name, "Neither 802.11b nor g has a rate of " << rate << " b/s.");
        WifiTxVector vector;
        vector.SetMode(WifiMode(*name));
        static const auto model = CreateObject<TableBasedErrorRateModel>();
        double chance = model->GetChunkSuccessRate(vector.GetMode(),
                                                   vector,
                                                   std::pow(10, steps / STEPS_PER_DECADE),
                                                   REFERENCE_BITS);
        known = std::log(std::max(chance, LEAST_CHANCE)) / REFERENCE_BITS;
    }
    return *known;
}

} // namespace ns3::hopcast
