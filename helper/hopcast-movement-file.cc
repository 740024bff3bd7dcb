// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-movement-file.h"

#include "hopcast-radio-switch.h"
#include "hopcast-text.h"

#include "ns3/simulator.h"
#include "ns3/waypoint-mobility-model.h"

#include <stdexcept>

namespace ns3::hopcast
{

MovementFile::MovementFile(const std::string& path)
{
    std::vector<std::string> lines = ReadLines(path);
    try
    {
        m_tracks = ReadTracks(lines);
    }
    catch (const std::invalid_argument& error)
    {
        throw std::invalid_argument(path + error.what());
    }
}

uint32_t
MovementFile::GetNodeCount() const
{
    return m_tracks.size();
}

void
MovementFile::Install(const NodeContainer& nodes) const
{
    if (nodes.GetN() != GetNodeCount())
    {
        throw std::invalid_argument("the movement file has " + std::to_string(GetNodeCount()) +
                                    " nodes, not " + std::to_string(nodes.GetN()));
    }
    for (uint32_t i = 0; i < nodes.GetN(); i++)
    {
        Ptr<Node> node = nodes.Get(i);
        auto model = CreateObject<WaypointMobilityModel>();
        node->AggregateObject(model);
        for (const Waypoint& waypoint : m_tracks[i].waypoints)
        {
            model->AddWaypoint(waypoint);
        }
        for (const auto& [time, isOn] : m_tracks[i].switches)
        {
            Simulator::ScheduleWithContext(node->GetId(), time - Now(), SwitchRadios, node, isOn);
        }
    }
}

} // namespace ns3::hopcast
