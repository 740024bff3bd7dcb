// SPDX-License-Identifier: GPL-2.0-only
/* The values with which ns-3's AODV, OLSR, DSDV and DSR crash or never end. ns-3 checks none. */
#ifndef HOPCAST_STOCK_LIMITS_H
#define HOPCAST_STOCK_LIMITS_H

#include "option.h"

#include "ns3/hopcast-protocol-info.h"

#include <cmath>

namespace ns3::hopcast::sim
{

struct StockLimits
{
    double min{0};
    double max{INFINITY};
    /** Some runs do not use the parameter, so a value is judged only once all are known. */
    bool isConditional{false};
};

/** For a parameter of this type. Most have no others than that they are not negative. */
StockLimits GetStockLimits(const std::string& typeName, const std::string& parameter);

/**
 * Throws std::invalid_argument if a protocol of ns-3's cannot run until `end` with these
 * parameters, however they came by their values.
 */
void CheckStockLimits(const ProtocolInfo& protocol,
                      const std::vector<Option>& parameters,
                      Time end);

} // namespace ns3::hopcast::sim

#endif
