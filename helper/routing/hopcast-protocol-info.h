// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_PROTOCOL_INFO_H
#define HOPCAST_PROTOCOL_INFO_H

#include "ns3/hopcast-unicast-access.h"
#include "ns3/ipv4-interface-container.h"
#include "ns3/ipv4-routing-helper.h"
#include "ns3/node.h"

#include <map>
#include <memory>

namespace ns3::hopcast
{

/** A routing protocol's entry in the catalogue: all that hopcast needs to know of it. */
struct ProtocolInfo
{
    std::string name;
    std::string summary;
    TypeId type;             //!< its attributes are the protocol's parameters
    const hc_protocol* core; //!< null unless it is one of hopcast's
    bool isMulticast;
    std::string unicast; //!< what a multicast protocol wraps by default

    /** It has come from outside. Then all that it sends counts as control, on any port. */
    bool isForeign{false};
    /** The shared library that was loaded to find its type, if one was. */
    std::string library{};
    bool routesUnicast{true};
    /** A socket may refuse a packet while its interface is up, for want of a route. */
    bool refusesWithoutRoute{false};
    /** A multicast protocol above it borrows its neighbours, and sends no HELLOs of its own. */
    bool lendsNeighbours{false};
    /** It forwards by unicast where a packet asks for reliability. */
    bool heedsReliability{false};

    /** Each of the following may be empty. Without this one, the stack has its default routing. */
    std::function<std::unique_ptr<Ipv4RoutingHelper>()> makeHelper{};
    /** Fixes an instance's random streams from this one on, and returns how many it took. */
    std::function<int64_t(Ptr<Object> instance, int64_t stream)> assignStreams{};
    std::function<UnicastAccess(Ptr<Object> instance)> access{};
    /** Ends the set-up, once the nodes have their addresses. */
    std::function<void(const Ipv4InterfaceContainer&, const std::vector<Ipv4Address>& groups)>
        finish{};
    /** For each node that runs it, before Simulator::Destroy. */
    std::function<void(Ptr<Node>)> prepareToDestroy{};

    /** For a tuned protocol: the attributes that its helper sets, with their values as text. */
    std::map<std::string, std::string> settings{};

    /** It is one of the core's, and has come from a plug-in. */
    bool isPlugin{false};
    /** It takes the neighbours that a unicast protocol under it lends. */
    bool borrowsNeighbours{true};
};

/** The assignStreams of a class that has AssignStreams. */
template <typename Protocol>
int64_t
AssignStreamsOf(Ptr<Object> instance, int64_t stream)
{
    return DynamicCast<Protocol>(instance)->AssignStreams(stream);
}

/** The makeHelper of a helper that needs no argument. */
template <typename Helper>
std::unique_ptr<Ipv4RoutingHelper>
MakeHelperOf()
{
    return std::make_unique<Helper>();
}

} // namespace ns3::hopcast

#endif
