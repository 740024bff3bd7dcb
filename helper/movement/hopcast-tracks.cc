// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-tracks.h"

namespace ns3::hopcast::tracks
{

double
ReadCoordinate(std::string_view word)
{
    constexpr double FARTHEST = 4e9; // over a full turn in MAVLink's unit
    return ReadNumber(word, "a coordinate", -FARTHEST, FARTHEST);
}

void
CheckDegrees(const Vector& place)
{
    constexpr double HIGHEST_M = 1e5;
    REFUSE_IF(std::abs(place.y) > 90 || std::abs(place.x) > 360 || std::abs(place.z) > HIGHEST_M,
              Compose("no place has the latitude ", place.y, ", the longitude ", place.x) +
                  (std::isnan(place.z) ? "" : Compose(" and the height ", place.z, " m")) +
                  "; name any other unit, as in lat(degE7) or alt(mm)");
}

void
CheckSize(size_t nodes, size_t samples)
{
    constexpr size_t MOST_SAMPLES = 100000000;
    REFUSE_IF(nodes > MOST_NODES || samples > MOST_SAMPLES,
              Compose("there are more than ", MOST_NODES, " nodes or ", MOST_SAMPLES, " samples"));
}

bool
IsStatus(double value)
{
    return value == 0 || value == 1 || value == 2;
}

void
AddStatus(Switches& switches, Time time, double status)
{
    if (status != 0)
    {
        switches[time] = status == 1;
    }
}

Vector
Between(const Vector& a, const Vector& b, double part)
{
    return {a.x + part * (b.x - a.x), a.y + part * (b.y - a.y), a.z + part * (b.z - a.z)};
}

void
StopAt(std::vector<Waypoint>& track, Time time)
{
    Waypoint& last = track.back();
    if (last.time < time)
    {
        track.emplace_back(time, Vector(last.position));
    }
    else if (last.time > time)
    {
        const Waypoint& before = track[track.size() - 2];
        double part = (time - before.time).GetDouble() / (last.time - before.time).GetDouble();
        last = Waypoint(time, Between(before.position, last.position, part));
        if (before.time == time)
        {
            track.pop_back();
        }
    }
}

void
JumpTo(std::vector<Waypoint>& track, Time time, const Vector& position)
{
    if (time.IsZero())
    {
        track = {Waypoint(time, position)};
        return;
    }
    StopAt(track, time - TimeStep(1));
    track.emplace_back(time, position);
}

} // namespace ns3::hopcast::tracks
