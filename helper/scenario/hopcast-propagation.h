// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_PROPAGATION_H
#define HOPCAST_PROPAGATION_H

#include "ns3/hopcast-building-file.h"
#include "ns3/hopcast-link-file.h"
#include "ns3/hopcast-radio-channel.h"
#include "ns3/hopcast-wifi-rates.h"

#include <optional>
#include <string>
#include <vector>

namespace ns3::hopcast
{

/** How power falls between two radios, as RadioHelper has been told. */
struct Propagation
{
    /** "range", "friis", "two-ray" and "log-distance". */
    static const std::vector<std::string>& GetModels();
    /** "none", "rayleigh", "nakagami", "shadowing" and "jakes". */
    static const std::vector<std::string>& GetFadings();

    /** Whether a frame has one power as far as the range, and none beyond. */
    bool IsFlat() const;
    /** Where the mean power is just enough for frames of this rate. */
    double GetRange(const WifiProfile& standard, const WifiRate& rate) const;
    /** The mean loss, power and thresholds that give these ranges. Throws std::invalid_argument. */
    LinkBudget GetMeanBudget(const WifiProfile& standard, const WifiRate& rate) const;
    /** The same with the fading and the buildings, or else that of the table for these nodes. */
    LinkBudget GetBudget(const WifiProfile& standard,
                         const WifiRate& rate,
                         const NodeContainer& nodes) const;

    std::string model{"range"};
    std::string fading{"none"};
    double range{250};
    std::optional<double> senseRange;
    std::optional<double> sendingDbm; //!< in place of the range
    double lossExponent{3};
    double nakagamiM{3};
    double shadowingDb{4};
    double shadowingDistance{25}; //!< m
    std::optional<LinkFile> links;
    std::optional<BuildingFile> buildings;
};

} // namespace ns3::hopcast

#endif
