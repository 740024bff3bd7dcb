// SPDX-License-Identifier: GPL-2.0-only
#include "links.h"

#include "ns3/hopcast-text-file.h"
#include "ns3/hopcast-warnings.h"

namespace ns3::hopcast::sim
{

namespace
{

/** They and their variants forward by where nodes are. Others take the nodes to be at rest. */
constexpr const char* GEOGRAPHIC = "gpsr dfr greedy policy qgeo";
/** Nodes below this are not above houses. */
constexpr double LOW_M = 10;

void
CheckWithoutPlaces(const Options& options)
{
    auto refuseIf = [&](bool needsPlaces, const std::string& option) {
        require::That(!needsPlaces,
                      Compose("--",
                              option,
                              "=",
                              options.Text(option),
                              ": it needs the nodes' places, which a table of links lacks; give "
                              "them with --movement"));
    };
    for (const char* option : {"protocol", "unicast"})
    {
        const std::string& name = options.Text(option);
        refuseIf(IsAmong(name.substr(0, name.find('-')), GEOGRAPHIC), option);
    }
    refuseIf(options.Text("members") == "clustered", "members");
}

/** The corners of the field that the options give, widened to hold the nodes. */
std::pair<Vector, Vector>
FindField(const Options& options, const NodeContainer& nodes)
{
    Vector low;
    Vector high(options.Number("width"), options.Number("height"), options.Number("depth"));
    for (auto node = nodes.Begin(); node != nodes.End(); ++node)
    {
        Vector place = (*node)->GetObject<MobilityModel>()->GetPosition();
        high = {std::max(high.x, place.x), std::max(high.y, place.y), high.z};
    }
    return {low, high};
}

} // namespace

LinkFile
ReadLinks(const Options& options, const std::optional<MovementFile>& movement)
{
    require::That(options.Text("jump") == "none",
                  "--jump: under a table of links, a node's place changes none of them");
    if (!movement)
    {
        CheckWithoutPlaces(options);
    }
    return Concerning("links", [&] {
        LinkFile links(options.Text("links"));
        return movement ? links.Rearrange(movement->GetNodeNames()) : links;
    });
}

BuildingFile
ReadBuildings(const Options& options,
              const std::optional<MovementFile>& movement,
              const NodeContainer& nodes)
{
    const std::string& path = options.Text("buildings");
    BuildingFile buildings = Concerning("buildings", [&] {
        return BuildingFile(path, movement ? movement->GetReading().origin : std::nullopt);
    });
    auto [low, high] = movement ? std::pair(movement->GetReading().low, movement->GetReading().high)
                                : FindField(options, nodes);
    if (!buildings.HasAnyWithin(low, high))
    {
        Warn(Compose("No building of ",
                     path,
                     " stands where the nodes are, from x = ",
                     low.x,
                     " to ",
                     high.x,
                     " and y = ",
                     low.y,
                     " to ",
                     high.y,
                     ". Do both count from the same origin?"));
    }
    if (high.z > LOW_M && !buildings.HasAllHeights())
    {
        Warn(Compose("Some buildings of ",
                     path,
                     " have no height, so they weaken signals at any height, and nodes go up to ",
                     high.z,
                     " m."));
    }
    return buildings;
}

} // namespace ns3::hopcast::sim
