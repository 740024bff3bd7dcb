// SPDX-License-Identifier: GPL-2.0-only
/* ns-3's own trace of changes of course, as MobilityHelper::EnableAsciiAll writes it. */
#include "hopcast-log.h"

namespace ns3::hopcast::tracks
{

namespace
{

/** The trace has three decimals, so a node arrives a little beside where its velocity leads. */
void
ChangeCourse(std::vector<Waypoint>& track, Time time, const Vector& place, const Vector& velocity)
{
    constexpr double SHORTEST_JUMP_M = 1;
    constexpr double DRIFT_M_PER_S = 0.002;
    if (track.empty())
    {
        track.emplace_back(Time(), place);
    }
    Time before = track[track.size() - std::min<size_t>(2, track.size())].time;
    REFUSE_IF(time < before, "the time is before the one that it follows");
    StopAt(track, time);
    double slack = SHORTEST_JUMP_M + DRIFT_M_PER_S * (time - before).GetSeconds();
    if (CalculateDistance(track.back().position, place) > slack)
    {
        JumpTo(track, time, place);
    }
    track.back().position = place;
    track.emplace_back(time + Seconds(LATEST_S), Between(place, place + velocity, LATEST_S));
}

} // namespace

void
ReadNs3(TextFile& file, Log& log)
{
    log.format = "ns-3";
    std::map<double, Track> nodes;
    size_t count = 0;
    file.ForEachLine([&](std::string_view line, size_t) {
        if (IsComment(line))
        {
            return;
        }
        Words words = SplitWords(ToLower(line), " \t=:");
        REFUSE_IF(words.size() != 12 || words[0] != "now" || words[2] != "node" ||
                      words[4] != "pos" || words[8] != "vel",
                  "expected 'now=+0ns node=0 pos=X:Y:Z vel=X:Y:Z'");
        auto read = [&](size_t i) {
            return Vector(ReadCoordinate(words[i]),
                          ReadCoordinate(words[i + 1]),
                          ReadCoordinate(words[i + 2]));
        };
        double unit = TakeTimeUnit(words[1]).value_or(1);
        Time time = Seconds(unit * ReadNumber(words[1], "a time", 0, LATEST_S / unit));
        Track& track = nodes[ReadNumber(words[3], "a node", 0, UINT32_MAX)];
        CheckSize(nodes.size(), ++count);
        ChangeCourse(track.waypoints, time, read(5), read(9));
    });
    for (auto& [number, track] : nodes)
    {
        log.tracks.emplace_back(std::move(track)).name = FormatNumber(number);
    }
}

} // namespace ns3::hopcast::tracks
