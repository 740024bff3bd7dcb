// SPDX-License-Identifier: GPL-2.0-only
/* BonnMotion's own format: a line for each node, with the time and place of each waypoint. */
#include "hopcast-columns.h"

namespace ns3::hopcast::tracks
{

namespace
{

constexpr size_t PLANE = 3;
constexpr size_t SPACE = 4;

/** Whether the cells make waypoints of this many numbers, whose times do not fall. */
bool
Fits(const Words& cells, size_t width)
{
    bool fits = cells.size() % width == 0;
    for (size_t i = width; fits && i < cells.size(); i += width)
    {
        fits = Sheet::Parse(cells[i - width]) <= Sheet::Parse(cells[i]);
    }
    return fits;
}

Track
ReadTrack(Sheet& sheet, const Words& cells, size_t width, bool hasStatuses)
{
    REFUSE_IF(cells.size() % width != 0,
              Compose("expected a time and ", width - 1, " coordinates for each waypoint") +
                  ": rows of different lengths without a header are read as BonnMotion's");
    Track track;
    std::vector<Waypoint>& waypoints = track.waypoints;
    waypoints.reserve(cells.size() / width + 1);
    auto read = [&](size_t i) { return ReadCoordinate(sheet.WithPoint(cells[i])); };
    for (size_t i = 0; i < cells.size(); i += width)
    {
        Time time = Seconds(ReadNumber(sheet.WithPoint(cells[i]), "a time", 0, LATEST_S));
        Vector place{read(i + 1), read(i + 2), width == SPACE ? read(i + 3) : 0};
        if (hasStatuses)
        {
            AddStatus(track.switches, time, std::exchange(place.z, 0));
        }
        waypoints.resize(std::max<size_t>(waypoints.size(), 1), Waypoint(Time(), place));
        REFUSE_IF(time < waypoints.back().time,
                  "the time " + cells[i] + " is before the one that it follows");
        time == waypoints.back().time ? JumpTo(waypoints, time, place)
                                      : waypoints.push_back({time, place});
    }
    return track;
}

/** Heights of 0 to 2 m would hardly have each node leave and come back in turn, and one do both. */
bool
IsLikeDisasterArea(const std::vector<Track>& tracks)
{
    bool takesTurns = true;
    bool hasReturn = false;
    for (const Track& track : tracks)
    {
        bool wasOn = true;
        for (const auto& [time, isOn] : track.switches)
        {
            takesTurns = takesTurns && std::exchange(wasOn, isOn) != isOn;
            hasReturn = hasReturn || isOn;
        }
    }
    return takesTurns && hasReturn;
}

} // namespace

// Without the line #3D, a file has four numbers for a waypoint only if it cannot have three.
BonnMotionFit::BonnMotionFit(TextFile& file, const Sheet& sheet)
{
    for (const auto& [number, line] : file.GetHead(true))
    {
        isMarked |=
            IsComment(line) && ToLower(Trim(line.substr(0, line.find_first_of(",;")))) == "#3d";
    }
    bool hasOnlyStatuses = true;
    std::optional<double> start;
    sheet.ForEachRow([&](const Words& cells, size_t) {
        fitsPlane = fitsPlane && Fits(cells, PLANE);
        fitsSpace = fitsSpace && Fits(cells, SPACE);
        start = start ? start : Sheet::Parse(cells[0]);
        startsTogether = startsTogether && Sheet::Parse(cells[0]) == start;
        for (size_t i = PLANE; fitsSpace && hasOnlyStatuses && i < cells.size(); i += SPACE)
        {
            double fourth = Sheet::Parse(cells[i]).value_or(-1);
            hasOnlyStatuses = i == PLANE ? fourth == 0 : IsStatus(fourth);
            hasStatuses = hasOnlyStatuses && (hasStatuses || fourth == 2);
        }
    });
    startsAtZero = startsTogether && start == 0.0;
    hasStatuses = hasStatuses && fitsSpace && !fitsPlane && !isMarked;
}

void
ReadBonnMotion(Sheet& sheet, const BonnMotionFit& fit, MovementOptions::Radios radios, Log& log)
{
    size_t width = fit.isMarked || (fit.fitsSpace && !fit.fitsPlane) ? SPACE : PLANE;
    log.format = "BonnMotion";
    size_t count = 0;
    sheet.ForEachRow([&](const Words& cells, size_t) {
        CheckSize(log.tracks.size() + 1, count += cells.size() / width);
        log.tracks.push_back(ReadTrack(sheet, cells, width, fit.hasStatuses));
        log.tracks.back().name = std::to_string(log.tracks.size() - 1);
    });
    sheet.CheckMarks();
    require::That(
        !fit.hasStatuses || radios != MovementOptions::Radios::AUTO ||
            IsLikeDisasterArea(log.tracks),
        "a waypoint's fourth number may be a z, or the status of a disaster area, where 2 turns a "
        "radio off; add the line #3D for a z, or give --movementRadios=trace");
}

} // namespace ns3::hopcast::tracks
