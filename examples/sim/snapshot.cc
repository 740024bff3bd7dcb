// SPDX-License-Identifier: GPL-2.0-only
#include "snapshot.h"

#include "traced-links.h"

#include "ns3/hopcast-battery.h"
#include "ns3/hopcast-interfaces.h"
#include "ns3/hopcast-membership.h"
#include "ns3/hopcast-misbehaviour.h"
#include "ns3/hopcast-multicast-protocol.h"
#include "ns3/hopcast-packet-log.h"
#include "ns3/hopcast-radio-device.h"
#include "ns3/hopcast-routing-protocol.h"
#include "ns3/hopcast-text.h"
#include "ns3/mobility-model.h"
#include "ns3/simulator.h"

#include <algorithm>

namespace ns3::hopcast::sim
{

namespace
{

template <typename Items>
Json
ToArray(const Items& items)
{
    Json array = Json::Array();
    for (const auto& item : items)
    {
        array.Push(item);
    }
    return array;
}

/** Null if the unicast protocol is ns-3's. */
Ptr<RoutingProtocol>
GetUnicast(Ptr<Node> node)
{
    return DynamicCast<RoutingProtocol>(GetUnicastRouting(node->GetObject<Ipv4>()));
}

Ipv4Address
GetAddress(Ptr<Node> node)
{
    auto ipv4 = node->GetObject<Ipv4>();
    return ipv4->GetAddress(*FindAdHocInterface(ipv4), 0).GetLocal();
}

/** The address and sources that a group has now. The last turns go on after the traffic. */
Group
GetCurrent(const Group& group)
{
    Group current{group.address, group.turns.empty() ? group.sources : std::vector<uint32_t>()};
    for (const std::vector<SourceTurn>& turns : group.turns)
    {
        auto hasBegun = [](const SourceTurn& turn) { return turn.period.start <= Now(); };
        auto turn = std::partition_point(turns.begin(), turns.end(), hasBegun);
        turn -= turn == turns.begin() ? 0 : 1;
        if (turn != turns.end() && (current.sources.empty() || turn->address == current.address))
        {
            current.address = turn->address;
            current.sources.push_back(turn->source);
        }
    }
    return current;
}

Json
ListMembers(const NodeContainer& nodes, const std::vector<Group>& groups)
{
    std::map<Ipv4Address, std::vector<uint32_t>> members;
    for (uint32_t i = 0; i < nodes.GetN(); i++)
    {
        for (const auto& [group, sources] : Membership::Of(nodes.Get(i))->GetGroups())
        {
            members[group].push_back(i);
        }
    }
    Json lists = Json::Array();
    for (const Group& group : groups)
    {
        lists.Push(ToArray(members[GetCurrent(group).address]));
    }
    return lists;
}

Json
ListRole(const NodeContainer& nodes, hc_cluster_role wanted)
{
    Json holders = Json::Array();
    for (uint32_t i = 0; i < nodes.GetN(); i++)
    {
        Ptr<RoutingProtocol> routing = GetUnicast(nodes.Get(i));
        auto radio = DynamicCast<RadioDevice>(nodes.Get(i)->GetDevice(0));
        hc_cluster_role role = radio ? radio->GetRole() : HC_ROLE_NONE;
        if (role == HC_ROLE_NONE && routing)
        {
            role = routing->GetStanding(GetAddress(nodes.Get(i))).role;
        }
        if (role == wanted)
        {
            holders.Push(i);
        }
    }
    return holders;
}

/** A landmark is one hop along a neighbour's route to its subnet, and has no such route itself. */
Json
ListLandmarks(const NodeContainer& nodes)
{
    std::set<hc_addr> named;
    std::map<hc_addr, uint32_t> withoutRoute;
    for (uint32_t i = 0; i < nodes.GetN(); i++)
    {
        Ptr<RoutingProtocol> routing = GetUnicast(nodes.Get(i));
        hc_addr address = GetAddress(nodes.Get(i)).Get();
        withoutRoute[address] = i;
        for (const hc_route& route : routing ? routing->GetRoutes() : std::vector<hc_route>())
        {
            if (route.host_bits > 0 && route.hop_count == 1)
            {
                named.insert(route.next_hop);
            }
            if (route.host_bits > 0 &&
                uint64_t{route.destination ^ address} >> route.host_bits == 0)
            {
                withoutRoute.erase(address);
            }
        }
    }
    Json landmarks = Json::Array();
    for (const auto& [address, index] : withoutRoute)
    {
        if (named.count(address) > 0)
        {
            landmarks.Push(index);
        }
    }
    return landmarks;
}

Json
ListTrails(const Measurement& measurement)
{
    Json trails = Json::Array();
    for (const Trail& trail : measurement.GetTrails())
    {
        Json paths = Json::Array();
        for (const std::vector<uint32_t>& path : trail.paths)
        {
            paths.Push(ToArray(path));
        }
        trails.Push(Json::Object()
                        .Add("source", trail.source)
                        .Add("receivers", ToArray(trail.receivers))
                        .Add("senders", ToArray(trail.senders))
                        .Add("paths", paths));
    }
    return trails;
}

Json
ListPositions(const NodeContainer& nodes)
{
    Json positions = Json::Array();
    for (auto node = nodes.Begin(); node != nodes.End(); ++node)
    {
        Vector place = (*node)->GetObject<MobilityModel>()->GetPosition();
        positions.Push(Json::Array().Push(place.x).Push(place.y).Push(place.z));
    }
    return positions;
}

Json
ListRoles(const NodeContainer& nodes, const std::vector<Group>& groups)
{
    return Json::Object()
        .Add("members", ListMembers(nodes, groups))
        .Add("heads", ListRole(nodes, HC_ROLE_HEAD))
        .Add("gateways", ListRole(nodes, HC_ROLE_GATEWAY))
        .Add("landmarks", ListLandmarks(nodes));
}

/** Each group's address and tree, and all the trees as one. */
Json
DescribeGroups(const NodeContainer& nodes,
               const std::vector<Group>& groups,
               const Measurement& measurement)
{
    PacketLog::Tree all;
    Json addresses = Json::Array();
    Json trees = Json::Array();
    for (const Group& group : groups)
    {
        Group current = GetCurrent(group);
        PacketLog::Tree tree;
        for (uint32_t source : current.sources)
        {
            tree.merge(measurement.GetTree(GetAddress(nodes.Get(source)), current.address));
        }
        addresses.Push(Compose(current.address));
        trees.Push(ListEdges(tree));
        all.merge(tree);
    }
    return Json::Object().Add("groups", addresses).Add("trees", trees).Add("tree", ListEdges(all));
}

template <typename Test>
Json
ListNodes(const NodeContainer& nodes, Test isWanted)
{
    Json wanted = Json::Array();
    for (uint32_t i = 0; i < nodes.GetN(); i++)
    {
        if (isWanted(i))
        {
            wanted.Push(i);
        }
    }
    return wanted;
}

} // namespace

Json
TakeSnapshot(const NodeContainer& nodes,
             const std::vector<Group>& groups,
             const Measurement& measurement)
{
    Json hops = Json::Array();
    for (uint32_t i = 0; i < nodes.GetN(); i++)
    {
        hops.Push(ToArray(measurement.GetOracle().GetHops(i)));
    }
    return Json::Object()
        .Add("time", Now().GetSeconds())
        .Add("positions", ListPositions(nodes))
        .Add("hops", hops)
        .Merge(ListRoles(nodes, groups))
        .Add("trails", ListTrails(measurement));
}

Json
TakeState(const NodeContainer& nodes,
          const std::vector<Group>& groups,
          const Measurement& measurement)
{
    const TopologyOracle& oracle = measurement.GetOracle();
    auto isOff = [&](uint32_t i) { return !oracle.IsLinked(i, i); };
    auto isDead = [&](uint32_t i) { return Battery::IsSpent(*nodes.Get(i)); };
    auto misbehaves = [&](uint32_t i) {
        auto model = nodes.Get(i)->GetObject<Misbehaviour>();
        return model && model->GetConduct().start <= Now();
    };
    return ListRoles(nodes, groups)
        .Add("positions", ListPositions(nodes))
        .Add("off", ListNodes(nodes, isOff))
        .Add("dead", ListNodes(nodes, isDead))
        .Add("misbehaving", ListNodes(nodes, misbehaves))
        .Merge(DescribeGroups(nodes, groups, measurement))
        .Merge(DescribeLinks(nodes, oracle));
}

} // namespace ns3::hopcast::sim
