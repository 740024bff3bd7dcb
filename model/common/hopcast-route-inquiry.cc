// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-route-inquiry.h"

#include "ns3/simulator.h"

#include <algorithm>

namespace ns3::hopcast
{

namespace
{

constexpr double FLOW_MEMORY_S = 3;

/** The questions name no source, but those about one route follow each other at once. */
struct Walk
{
    int64_t timeStep{-1};
    hc_addr destination{HC_NO_ADDRESS};
    hc_addr next{HC_NO_ADDRESS};
    std::vector<hc_addr> nodes; //!< so far, from the source on
} g_walk;

} // namespace

// Sockets name their protocol, and TCP's search for a source address has no packet.
bool
RouteInquiry::IsOne(const Ptr<const Packet>& packet, const Ipv4Header& header)
{
    return header.GetProtocol() == 0 && packet && packet->GetSize() == 0;
}

void
RouteInquiry::NoteSent(const hc_packet& packet, hc_addr nextHop)
{
    m_lastHops[{packet.source, packet.destination}] = {nextHop, Now()};
}

hc_addr
RouteInquiry::FindNextHop(hc_addr source,
                          hc_addr destination,
                          const std::vector<hc_route>& routes) const
{
    auto last = m_lastHops.find({source, destination});
    bool isFlowing =
        last != m_lastHops.end() && Now() - last->second.second < Seconds(FLOW_MEMORY_S);
    const hc_route* best = nullptr;
    for (const hc_route& route : routes)
    {
        bool serves = (route.source == HC_NO_ADDRESS || route.source == source) &&
                      hc_is_in_subnet(destination, route.destination, route.host_bits);
        best = serves && (!best || route.host_bits < best->host_bits) ? &route : best;
    }
    return isFlowing ? last->second.first : best ? best->next_hop : HC_NO_ADDRESS;
}

// NetAnim would follow a loop until its stack overflows.
hc_addr
RouteInquiry::Answer(hc_addr own, hc_addr destination, const std::vector<hc_route>& routes) const
{
    if (g_walk.timeStep != Now().GetTimeStep() || g_walk.destination != destination ||
        g_walk.next != own)
    {
        g_walk = {Now().GetTimeStep(), destination, own, {}};
    }
    bool hasLooped = std::count(g_walk.nodes.begin(), g_walk.nodes.end(), own) > 0;
    g_walk.nodes.push_back(own);
    g_walk.next = hasLooped ? HC_NO_ADDRESS : FindNextHop(g_walk.nodes[0], destination, routes);
    return g_walk.next;
}

} // namespace ns3::hopcast
