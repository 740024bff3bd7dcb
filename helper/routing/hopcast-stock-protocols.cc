// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-stock-protocols.h"

#include "hopcast-dsr.h"
#include "hopcast-start-up.h"

#include "ns3/aodv-helper.h"
#include "ns3/aodv-routing-protocol.h"
#include "ns3/boolean.h"
#include "ns3/dsdv-helper.h"
#include "ns3/dsdv-routing-protocol.h"
#include "ns3/dsr-routing.h"
#include "ns3/ipv4-static-routing-helper.h"
#include "ns3/olsr-helper.h"
#include "ns3/olsr-routing-protocol.h"
#include "ns3/simulator.h"
#include "ns3/string.h"

#include <algorithm>
#include <map>

namespace ns3::hopcast
{

namespace
{

template <typename Protocol>
ProtocolInfo
Describe(const char* name, const char* summary)
{
    ProtocolInfo protocol{name, summary, Protocol::GetTypeId(), nullptr, false, ""};
    protocol.assignStreams = AssignStreamsOf<Protocol>;
    return protocol;
}

ProtocolInfo
DescribeAodv()
{
    ProtocolInfo aodv = Describe<aodv::RoutingProtocol>("aodv", "ns-3's AODV");
    aodv.makeHelper = [] { return WithStartUp(MakeHelperOf<AodvHelper>, DropUnreachablesToSelf); };
    aodv.access = [](Ptr<Object>) {
        UnicastAccess access{"ns-3's AODV"};
        access.needsSubnet = true;
        return access;
    };
    return aodv;
}

size_t
GetWillingness(Ptr<olsr::RoutingProtocol> olsr)
{
    static const std::map<std::string, size_t> names{{"never", 0},
                                                     {"low", 1},
                                                     {"default", 3},
                                                     {"high", 6},
                                                     {"always", 7}};
    StringValue name;
    olsr->GetAttribute("Willingness", name);
    return names.at(name.Get());
}

void
VisitNeighbours(olsr::RoutingProtocol& olsr,
                bool withLinks,
                hc_neighbour_visitor* visit,
                void* visitor)
{
    std::map<Ipv4Address, std::vector<hc_addr>> links;
    for (size_t i = 0; withLinks && i < olsr.GetTwoHopNeighbors().size(); i++)
    {
        const olsr::TwoHopNeighborTuple& link = olsr.GetTwoHopNeighbors()[i];
        links[link.neighborMainAddr].push_back(link.twoHopNeighborAddr.Get());
    }
    const olsr::MprSelectorSet& selectors = olsr.GetMprSelectors();
    for (const olsr::NeighborTuple& tuple : olsr.GetNeighbors())
    {
        if (tuple.status == olsr::NeighborTuple::STATUS_SYM)
        {
            auto isIt = [&tuple](auto& selector) {
                return selector.mainAddr == tuple.neighborMainAddr;
            };
            const std::vector<hc_addr>& beyond = links[tuple.neighborMainAddr];
            hc_sensed_neighbour neighbour{tuple.neighborMainAddr.Get(),
                                          hc_olsr_priority(tuple.willingness),
                                          std::any_of(selectors.begin(), selectors.end(), isIt),
                                          beyond.data(),
                                          beyond.size()};
            visit(visitor, &neighbour);
        }
    }
}

UnicastAccess
AccessOlsr(Ptr<Object> instance)
{
    auto olsr = DynamicCast<olsr::RoutingProtocol>(instance);
    UnicastAccess access{"ns-3's OLSR"};
    access.needsSubnet = access.needsEarlyAddress = access.needsFixedAddress = true;
    access.getRoutes = [olsr] {
        std::vector<hc_route> routes;
        for (const olsr::RoutingTableEntry& entry : olsr->GetRoutingTableEntries())
        {
            routes.push_back({HC_NO_ADDRESS,
                              entry.destAddr.Get(),
                              entry.nextAddr.Get(),
                              entry.distance,
                              HC_NEVER,
                              0});
        }
        return routes;
    };
    uint8_t priority = hc_olsr_priority(GetWillingness(olsr));
    access.visitNeighbours =
        [=](Ipv4Address address, bool withLinks, hc_neighbour_visitor* visit, void* visitor) {
            hc_sensed_neighbour self{address.Get(), priority, false, nullptr, 0};
            visit(visitor, &self);
            VisitNeighbours(*olsr, withLinks, visit, visitor);
        };
    return access;
}

ProtocolInfo
DescribeOlsr()
{
    ProtocolInfo olsr = Describe<olsr::RoutingProtocol>("olsr", "ns-3's OLSR");
    olsr.refusesWithoutRoute = olsr.lendsNeighbours = true;
    olsr.makeHelper = MakeHelperOf<OlsrHelper>;
    olsr.access = AccessOlsr;
    return olsr;
}

ProtocolInfo
DescribeDsdv()
{
    ProtocolInfo dsdv = Describe<dsdv::RoutingProtocol>("dsdv", "ns-3's DSDV");
    dsdv.makeHelper = MakeHelperOf<DsdvHelper>;
    dsdv.access = [](Ptr<Object>) {
        UnicastAccess access{"ns-3's DSDV"};
        access.needsEarlyAddress = access.needsFixedAddress = true;
        return access;
    };
    return dsdv;
}

UnicastAccess
AccessDsr(Ptr<Object> instance)
{
    auto dsr = DynamicCast<dsr::DsrRouting>(instance);
    UnicastAccess access{"ns-3's DSR"};
    access.needsSubnet = access.needsFixedAddress = access.renewsTtl = true;
    access.findSender = FindDsrBroadcaster;
    access.isReady = [dsr] { return bool(dsr->GetRouteCache()); };
    access.getNextHop = [dsr](Ipv4Address self, Ipv4Address destination) {
        dsr::DsrRouteCacheEntry entry;
        if (!dsr->GetRouteCache() || !dsr->LookupRoute(destination, entry))
        {
            return Ipv4Address::GetZero();
        }
        std::vector<Ipv4Address> path = entry.GetVector();
        if (dsr->IsLinkCache())
        {
            dsr->UseExtends(path);
        }
        return dsr->SearchNextHop(self, path);
    };
    // DSR repeats a request under its first number, for over two minutes, and nobody relays that
    // twice. So a search that has lasted DSR's longest pause is begun anew.
    access.beforeSending = [dsr, since = std::map<Ipv4Address, Time>()](Ipv4Address to) mutable {
        TimeValue longest;
        dsr->GetAttribute("MaxRequestPeriod", longest);
        if (dsr::DsrRouteCacheEntry entry; dsr->LookupRoute(to, entry))
        {
            since.erase(to);
        }
        else if (Time& start = since.emplace(to, Now()).first->second;
                 Now() - start >= longest.Get())
        {
            dsr->CancelRreqTimer(to, true);
            start = Now();
        }
    };
    access.loseLink = [dsr](Ipv4Address self, Ipv4Address neighbour) {
        if (dsr->GetRouteCache())
        {
            dsr->DeleteAllRoutesIncludeLink(self, neighbour, self);
        }
    };
    return access;
}

ProtocolInfo
DescribeDsr()
{
    ProtocolInfo dsr = Describe<dsr::DsrRouting>("dsr", "ns-3's DSR");
    dsr.makeHelper = [] { return MakeDsrHelper(DsrHelper()); };
    dsr.access = AccessDsr;
    dsr.prepareToDestroy = [](Ptr<Node> node) {
        for (uint32_t i = 0; i < node->GetNDevices(); i++)
        {
            node->GetDevice(i)->Dispose();
        }
    };
    return dsr;
}

/** Every node sends each group's packets out where they came in, unless IP has seen them. */
void
AddFloodRoutes(const Ipv4InterfaceContainer& interfaces, const std::vector<Ipv4Address>& groups)
{
    // As long as our protocols remember a packet. ns-3's default, a millisecond, stops no flood.
    constexpr double HOLD_TIME_S = 10;
    for (auto each = interfaces.Begin(); each != interfaces.End(); ++each)
    {
        const auto& [ipv4, interface] = *each;
        ipv4->SetAttribute("EnableDuplicatePacketDetection", BooleanValue(true));
        ipv4->SetAttribute("DuplicateExpire", TimeValue(Seconds(HOLD_TIME_S)));
        Ptr<Ipv4StaticRouting> routing = Ipv4StaticRoutingHelper().GetStaticRouting(ipv4);
        routing->SetDefaultMulticastRoute(interface);
        for (Ipv4Address group : groups)
        {
            routing->AddMulticastRoute(Ipv4Address::GetAny(), group, interface, {interface});
        }
    }
}

ProtocolInfo
DescribeFlood()
{
    ProtocolInfo flood{"ns3-flood",
                       "ns-3's static multicast routes with its duplicate detection",
                       Ipv4StaticRouting::GetTypeId(),
                       nullptr,
                       true,
                       ""};
    flood.routesUnicast = false;
    flood.finish = AddFloodRoutes;
    return flood;
}

} // namespace

std::vector<ProtocolInfo>
DescribeStockProtocols()
{
    return {DescribeAodv(), DescribeOlsr(), DescribeDsdv(), DescribeDsr(), DescribeFlood()};
}

} // namespace ns3::hopcast
