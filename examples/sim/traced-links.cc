// SPDX-License-Identifier: GPL-2.0-only
#include "traced-links.h"

#include "ns3/hopcast-link-rule.h"

#include <cmath>

namespace ns3::hopcast::sim
{

namespace
{

double
RoundChance(double chance)
{
    constexpr double PARTS = 1000;
    return std::round(chance * PARTS) / PARTS;
}

/** For links that follow from the distance alone. */
Json
DescribeReach(const LinkRule& rule)
{
    constexpr int STEPS = 50;
    Json qualities = Json::Array();
    for (int step = 0; step <= STEPS; step++)
    {
        qualities.Push(RoundChance(rule.GetChance(0, 0, rule.GetBound() * step / STEPS)));
    }
    return Json::Object().Add("metres", rule.GetBound()).Add("qualities", qualities);
}

Json
ListLinks(const NodeContainer& nodes, const TopologyOracle& oracle)
{
    Json links = Json::Array();
    Json qualities = Json::Array();
    for (uint32_t node = 0; node < nodes.GetN(); node++)
    {
        for (uint32_t other : oracle.GetNeighbours(node))
        {
            if (node < other)
            {
                double metres = oracle.GetDistance(node, other);
                links.Push(Json::Array().Push(node).Push(other));
                qualities.Push(RoundChance(oracle.GetRule().GetChance(node, other, metres)));
            }
        }
    }
    return Json::Object().Add("links", links).Add("qualities", qualities);
}

} // namespace

Json
DescribeLinks(const NodeContainer& nodes, const TopologyOracle& oracle)
{
    const LinkRule& rule = oracle.GetRule();
    if (!rule.IsByBound())
    {
        return ListLinks(nodes, oracle);
    }
    return rule.Fades() ? Json::Object().Add("reach", DescribeReach(rule)) : Json::Object();
}

Json
ListChances(const NodeContainer& nodes, const TopologyOracle& oracle)
{
    constexpr double LEAST_CHANCE = 0.0005;
    Json chances = Json::Array();
    for (uint32_t from = 0; from < nodes.GetN(); from++)
    {
        for (uint32_t to = 0; to < nodes.GetN() && oracle.IsLinked(from, from); to++)
        {
            if (double chance = oracle.GetRule().GetOneWayChance(from, to); chance >= LEAST_CHANCE)
            {
                chances.Push(Json::Array().Push(from).Push(to).Push(chance));
            }
        }
    }
    return chances;
}

void
TraceBuildings(const BuildingFile& buildings, const TraceWriter& writer)
{
    for (const std::vector<Vector2D>& outline : buildings.GetOutlines())
    {
        Json corners = Json::Array();
        for (const Vector2D& corner : outline)
        {
            corners.Push(Json::Array().Push(corner.x).Push(corner.y));
        }
        writer.Note("building", corners);
    }
}

} // namespace ns3::hopcast::sim
