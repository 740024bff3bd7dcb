// SPDX-License-Identifier: GPL-2.0-only
/* Networks as a user's script has them: of ns-3's own helpers, but for the routing protocol's. */
#ifndef HOPCAST_STOCK_NETWORK_H
#define HOPCAST_STOCK_NETWORK_H

#include "hopcast-test-network.h"

namespace ns3::hopcast::test
{

/**
 * WiFi with a range of 250 m. The radio is a standard (b, p, n, ac or ax) and any of these words:
 * qos, rts, amsdu, no-ampdu, minstrel, spectrum, short-queue. Rate control is ns-3's default.
 */
NetDeviceContainer InstallStockWifi(const NodeContainer& nodes, const std::string& radio);

/** As "nvsp", "assm+olsr" or "aodv". */
void InstallStockStack(const NodeContainer& nodes, const std::string& protocol);

/**
 * A source, a relay and a receiver in a row, and a spare relay far off. Without a mask the
 * devices get no addresses.
 */
struct StockNetwork : Network
{
    enum : uint32_t
    {
        SOURCE,
        RELAY,
        RECEIVER,
        SPARE
    };

    StockNetwork(const std::string& protocol,
                 const std::string& radio,
                 const std::string& mask = "255.255.255.0");

    void Assign(const std::string& mask);

    /** So many packets at once, four times a second, to the receiver or to a group of it. */
    Inbox& SendBursts(double start, double stop, uint32_t burst);

    void BringSpare(double when) const;

    bool isMulticast;
};

} // namespace ns3::hopcast::test

#endif
