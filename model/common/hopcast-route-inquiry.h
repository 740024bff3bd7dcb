// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_ROUTE_INQUIRY_H
#define HOPCAST_ROUTE_INQUIRY_H

#include "ns3/hopcast-core.h"
#include "ns3/ipv4-header.h"
#include "ns3/nstime.h"
#include "ns3/packet.h"

#include <map>
#include <vector>

namespace ns3::hopcast
{

/**
 * NetAnim tracks a route by asking each node on it to route an empty packet. This tells such a
 * question from a packet, and answers it without touching the protocol.
 */
class RouteInquiry
{
  public:
    static bool IsOne(const Ptr<const Packet>& packet, const Ipv4Header& header);

    /** Some relays, as GPSR's, have no route. Theirs is where they have last sent the flow. */
    void NoteSent(const hc_packet& packet, hc_addr nextHop);
    /** The next hop of node `own`, or HC_NO_ADDRESS. */
    hc_addr Answer(hc_addr own, hc_addr destination, const std::vector<hc_route>& routes) const;

  private:
    hc_addr FindNextHop(hc_addr source,
                        hc_addr destination,
                        const std::vector<hc_route>& routes) const;

    std::map<std::pair<hc_addr, hc_addr>, std::pair<hc_addr, Time>> m_lastHops;
};

} // namespace ns3::hopcast

#endif
