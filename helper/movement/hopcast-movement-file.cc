// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-movement-file.h"

#include "hopcast-tracks.h"

#include "ns3/hopcast-radio-switch.h"
#include "ns3/hopcast-text.h"
#include "ns3/hopcast-warnings.h"
#include "ns3/simulator.h"
#include "ns3/waypoint-mobility-model.h"

#include <algorithm>
#include <map>
#include <stdexcept>

namespace ns3::hopcast
{

namespace
{

/** A trace may end with the traffic, which is a little before the run does. */
constexpr double SHARE_TO_COVER = 0.9;

/** What a file comes to, for the checks of whether it suits a run. */
struct Outline
{
    explicit Outline(const Movement& movement)
        : end(movement.end)
    {
        for (const Track& track : movement.tracks)
        {
            NoteTimes(track);
        }
    }

    void NoteTimes(const Track& track)
    {
        auto move = std::adjacent_find(track.waypoints.begin(),
                                       track.waypoints.end(),
                                       [](const Waypoint& a, const Waypoint& b) {
                                           return CalculateDistance(a.position, b.position) > 0;
                                       });
        firstMove = std::min(firstMove, move == track.waypoints.end() ? Time::Max() : move->time);
        bool startsOn = true;
        for (const auto& [time, isOn] : track.switches)
        {
            startsOn = time.IsZero() ? isOn : startsOn;
            firstOn = isOn ? std::min(firstOn, time) : firstOn;
            hasSwitches = true;
        }
        firstOn = startsOn ? Time() : firstOn;
    }

    std::vector<std::string> Check(Time until) const
    {
        auto seconds = [](Time time) { return Compose(time.GetSeconds(), " s"); };
        std::string late = "has times that begin after the run has ended at " + seconds(until);
        if (firstOn >= until)
        {
            return {firstOn == Time::Max()
                        ? "never switches a radio on."
                        : late + ": no radio is on before " + seconds(firstOn) + "."};
        }
        if (firstMove == Time::Max())
        {
            return std::vector<std::string>(hasSwitches ? 0 : 1,
                                            "only places its nodes: nothing moves.");
        }
        if (firstMove >= until)
        {
            return {late + ": nothing moves before " + seconds(firstMove) + "."};
        }
        if (end && end->GetSeconds() < SHARE_TO_COVER * until.GetSeconds())
        {
            return {"ends at " + seconds(*end) + ", before the run does at " + seconds(until) +
                    ". Its nodes stand still from then on."};
        }
        return {};
    }

    Time firstMove{Time::Max()};
    Time firstOn{Time::Max()};
    bool hasSwitches{false};
    std::optional<Time> end;
};

/** The larger side of the field, if all its places could be longitudes and latitudes. */
std::optional<double>
GetSpanInDegrees(const Movement& movement)
{
    constexpr double POLE = 90;
    constexpr double FULL_TURN = 360;
    Vector low = movement.tracks.front().waypoints.front().position;
    Vector high = low;
    for (const Track& track : movement.tracks)
    {
        for (const Waypoint& waypoint : track.waypoints)
        {
            const Vector& p = waypoint.position;
            low = {std::min(low.x, p.x), std::min(low.y, p.y), 0};
            high = {std::max(high.x, p.x), std::max(high.y, p.y), 0};
        }
    }
    double x = std::max(-low.x, high.x);
    double y = std::max(-low.y, high.y);
    if (std::min(x, y) > POLE || std::max(x, y) > FULL_TURN)
    {
        return std::nullopt;
    }
    return std::max(high.x - low.x, high.y - low.y);
}

/** Read as metres, degrees would put every node within range of every other. */
void
RefuseDegrees(const Movement& movement)
{
    constexpr double NARROWEST_FIELD_M = 1;
    constexpr double NARROWEST_ROADS_M = 10;
    std::optional<double> span = GetSpanInDegrees(movement);
    if (span && *span < NARROWEST_ROADS_M && movement.units == Movement::Units::DEGREES)
    {
        throw std::invalid_argument(
            ": has its places in degrees; run SUMO without --fcd-output.geo, to get metres");
    }
    if (span && *span > 0 && *span < NARROWEST_FIELD_M &&
        movement.units != Movement::Units::LENGTHS)
    {
        throw std::invalid_argument(
            ": has a field under a metre wide, as if its places were in degrees; project them to "
            "metres, or if they are metres, give a table whose columns are named x_m and y_m");
    }
}

std::vector<std::string>
Naming(const std::string& path, std::vector<std::string> warnings)
{
    for (std::string& warning : warnings)
    {
        warning.insert(0, "The movement file " + path + " ");
    }
    return warnings;
}

void
WarnOfMisfit(const std::string& path, const Movement& movement, std::optional<Time> end)
{
    Outline outline(movement);
    std::vector<std::string> warnings = movement.warnings;
    if (end)
    {
        std::vector<std::string> more = outline.Check(*end);
        warnings.insert(warnings.end(), more.begin(), more.end());
    }
    else
    {
        CheckAfterRun([=] { return Naming(path, outline.Check(Now())); });
    }
    for (const std::string& warning : Naming(path, warnings))
    {
        Warn(warning);
    }
}

} // namespace

MovementFile::MovementFile(const std::string& path, const MovementOptions& options)
    : m_path(path)
{
    Lines lines = ReadLines(path);
    try
    {
        m_movement = std::make_shared<Movement>(ReadMovement(lines, options));
        RefuseDegrees(*m_movement);
    }
    catch (const std::invalid_argument& error)
    {
        throw std::invalid_argument(path + error.what());
    }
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
    std::map<Time, bool> states{{Time(), true}}; // of switches at one time, the last holds
    for (const auto& [time, isOn] : m_movement->tracks.at(node).switches)
    {
        states[time] = isOn;
    }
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

bool
MovementFile::HasAbsences(Time start, Time stop) const
{
    auto isThroughout = [&](const Period& stay) {
        return stay.start <= start && stay.stop >= stop;
    };
    for (uint32_t node = 0; node < GetNodeCount(); node++)
    {
        std::vector<Period> stays = GetStays(node);
        if (std::none_of(stays.begin(), stays.end(), isThroughout))
        {
            return true;
        }
    }
    return false;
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
    return tracks::Between(last.position, next->position, part);
}

void
MovementFile::Install(const NodeContainer& nodes, std::optional<Time> end) const
{
    if (nodes.GetN() != GetNodeCount())
    {
        throw std::invalid_argument(
            Compose("the movement file has ", GetNodeCount(), " nodes, not ", nodes.GetN()));
    }
    WarnOfMisfit(m_path, *m_movement, end);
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
