// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-movement-file.h"

#include "hopcast-log.h"

#include "ns3/hopcast-radio-switch.h"
#include "ns3/hopcast-warnings.h"
#include "ns3/simulator.h"
#include "ns3/waypoint-mobility-model.h"

namespace ns3::hopcast
{

using namespace tracks;

namespace
{

std::vector<Period>
FindStays(Switches states)
{
    states.emplace(Time(), true);
    std::vector<Period> stays;
    bool wasOn = false;
    for (const auto& [time, isOn] : states)
    {
        if (isOn && !wasOn)
        {
            stays.push_back({time, Time::Max()});
        }
        else if (wasOn && !isOn)
        {
            stays.back().stop = time;
        }
        wasOn = isOn;
    }
    return stays;
}

/** Why the movement does not suit a run until then. Empty if it does. */
std::string
FindMisfit(const Movement& movement, Time until)
{
    constexpr double SHARE_TO_COVER = 0.9; // a trace may end with the traffic, before the run does
    Time firstMove = Time::Max();
    Time firstOn = Time::Max();
    bool hasSwitches = false;
    for (const auto& [points, switches, name] : movement.tracks)
    {
        auto move = std::adjacent_find(points.begin(), points.end(), [](auto& a, auto& b) {
            return CalculateDistance(a.position, b.position) > 0;
        });
        firstMove = std::min(firstMove, move == points.end() ? Time::Max() : move->time);
        std::vector<Period> stays = FindStays(switches);
        firstOn = std::min(firstOn, stays.empty() ? Time::Max() : stays[0].start);
        hasSwitches = hasSwitches || !switches.empty();
    }
    auto seconds = [](Time time) { return Compose(time.GetSeconds(), " s"); };
    std::string late = "has times that begin after the run has ended at " + seconds(until);
    if (firstOn >= until)
    {
        return firstOn == Time::Max() ? "never switches a radio on."
                                      : late + ": no radio is on before " + seconds(firstOn) + ".";
    }
    if (firstMove == Time::Max())
    {
        return movement.hasOnlySpeedZero ? "gives every move the speed 0: nothing moves."
               : hasSwitches             ? ""
                                         : "only places its nodes: nothing moves.";
    }
    if (firstMove >= until)
    {
        return late + ": nothing moves before " + seconds(firstMove) + ".";
    }
    return movement.end && movement.end->GetSeconds() < SHARE_TO_COVER * until.GetSeconds()
               ? "ends at " + seconds(*movement.end) + ", before the run does at " +
                     seconds(until) + ". Its nodes stand still from then on."
               : "";
}

} // namespace

MovementFile::MovementFile(const std::string& path, const MovementOptions& options)
    : m_path(path),
      m_movement(std::make_shared<Movement>(ReadMovement(path, options)))
{
}

const MovementReading&
MovementFile::GetReading() const
{
    return m_movement->reading;
}

uint32_t
MovementFile::GetNodeCount() const
{
    return m_movement->tracks.size();
}

std::vector<std::string>
MovementFile::GetNodeNames() const
{
    std::vector<std::string> names;
    for (const Track& track : m_movement->tracks)
    {
        names.push_back(track.name);
    }
    return names;
}

std::vector<Period>
MovementFile::GetStays(uint32_t node) const
{
    return FindStays(m_movement->tracks.at(node).switches);
}

MovementFile
MovementFile::Without(const std::set<uint32_t>& nodes) const
{
    MovementFile rest = *this;
    if (!nodes.empty())
    {
        auto movement = std::make_shared<Movement>(*m_movement);
        for (uint32_t node : nodes)
        {
            movement->tracks.at(node).switches = {{Time(), false}};
        }
        rest.m_movement = movement;
    }
    return rest;
}

bool
MovementFile::HasAbsences(Time start, Time stop) const
{
    auto covers = [&](const Period& stay) { return stay.start <= start && stay.stop >= stop; };
    return std::any_of(m_movement->tracks.begin(), m_movement->tracks.end(), [&](auto& track) {
        std::vector<Period> stays = FindStays(track.switches);
        return std::none_of(stays.begin(), stays.end(), covers);
    });
}

Vector
MovementFile::GetPosition(uint32_t node, Time time) const
{
    const std::vector<Waypoint>& track = m_movement->tracks.at(node).waypoints;
    auto next = std::partition_point(track.begin() + 1, track.end(), [&](const Waypoint& point) {
        return point.time <= time;
    });
    const Waypoint& last = *std::prev(next);
    if (next == track.end())
    {
        return last.position;
    }
    double part = (time - last.time).GetDouble() / (next->time - last.time).GetDouble();
    return Between(last.position, next->position, part);
}

void
MovementFile::Install(const NodeContainer& nodes, std::optional<Time> end) const
{
    require::That(nodes.GetN() == GetNodeCount(),
                  Compose("the movement file has ", GetNodeCount(), " nodes, not ", nodes.GetN()));
    auto check = [path = m_path, movement = m_movement](Time until) {
        std::string misfit = FindMisfit(*movement, until);
        return Words(misfit.empty() ? 0 : 1, "The movement file " + path + " " + misfit);
    };
    for (const std::string& warning : m_movement->warnings)
    {
        Warn("The movement file " + warning);
    }
    if (!end)
    {
        CheckAfterRun([check] { return check(Now()); });
    }
    else if (Words misfit = check(*end); !misfit.empty())
    {
        Warn(misfit[0]);
    }
    for (uint32_t i = 0; i < nodes.GetN(); i++)
    {
        const Track& track = m_movement->tracks[i];
        Ptr<Node> node = nodes.Get(i);
        auto model = CreateObject<WaypointMobilityModel>();
        node->AggregateObject(model);
        for (const Waypoint& waypoint : track.waypoints)
        {
            model->AddWaypoint(waypoint);
        }
        for (const auto& [time, isOn] : track.switches)
        {
            Simulator::ScheduleWithContext(node->GetId(), time - Now(), SwitchRadios, node, isOn);
        }
    }
}

} // namespace ns3::hopcast
