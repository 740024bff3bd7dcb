// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_UNICAST_ACCESS_H
#define HOPCAST_UNICAST_ACCESS_H

#include "ns3/hopcast-core.h"
#include "ns3/ipv4-header.h"
#include "ns3/ipv4-interface-address.h"
#include "ns3/packet.h"

#include <functional>
#include <string>
#include <vector>

namespace ns3::hopcast
{

enum class AddressAge
{
    FIRST,  //!< the node had it when it started
    LATE,   //!< the interface had none then
    CHANGED //!< it has taken the place of another
};

/**
 * What one node's unicast protocol offers beyond Ipv4RoutingProtocol, to the multicast protocol
 * above it and to a measurement. Each function may be empty.
 */
struct UnicastAccess
{
    /** For messages. */
    std::string name;
    /** It cannot work with a /32 address, with one that comes late, or with one that changes. */
    bool needsSubnet{false};
    bool needsEarlyAddress{false};
    bool needsFixedAddress{false};
    /** The TTL of a packet that arrives does not tell how far it has come. */
    bool renewsTtl{false};

    /** False while it is yet to start, later in this instant. */
    std::function<bool()> isReady{};
    /** In place of RouteOutput. 0.0.0.0 without a route. */
    std::function<Ipv4Address(Ipv4Address self, Ipv4Address destination)> getNextHop{};
    /** Before each message that the protocol above routes through it. */
    std::function<void(Ipv4Address destination)> beforeSending{};
    /** Tells it of a broken link that only the protocol above has used. */
    std::function<void(Ipv4Address self, Ipv4Address neighbour)> loseLink{};
    std::function<std::vector<hc_route>()> getRoutes{};
    /** As hc_underlay's visit_neighbours. */
    std::function<void(Ipv4Address self, bool withLinks, hc_neighbour_visitor*, void*)>
        visitNeighbours{};
    /** The neighbour that has broadcast a packet in the protocol's own format, or 0.0.0.0. */
    std::function<Ipv4Address(const Packet&, const Ipv4Header&)> findSender{};

    /** Warns if it cannot work with this address under the multicast protocol of that name. */
    void WarnOfLimits(const std::string& above,
                      const Ipv4InterfaceAddress& address,
                      AddressAge age) const;
};

} // namespace ns3::hopcast

#endif
