// SPDX-License-Identifier: GPL-2.0-only
/* BonnMotion's own format: a line for each node, with the time and place of each waypoint. */
#include "hopcast-columns.h"

#include "ns3/hopcast-text.h"

#include <algorithm>
#include <utility>

namespace ns3::hopcast
{

using namespace tracks;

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

struct Shape
{
    Shape(const Sheet& sheet, size_t from)
    {
        bool hasOnlyStatuses = true;
        sheet.ForEachRow(from, [&](const Words& cells, size_t) {
            fitsPlane = fitsPlane && Fits(cells, PLANE);
            fitsSpace = fitsSpace && Fits(cells, SPACE);
            startsAtZero = startsAtZero && Sheet::Parse(cells.front()) == 0.0;
            for (size_t i = PLANE; fitsSpace && hasOnlyStatuses && i < cells.size(); i += SPACE)
            {
                double fourth = Sheet::Parse(cells[i]).value_or(-1);
                hasOnlyStatuses = i == PLANE ? fourth == 0 : IsStatus(fourth);
                hasStatuses = hasOnlyStatuses && (hasStatuses || fourth == 2);
            }
        });
    }

    bool fitsPlane{true};
    bool fitsSpace{true};
    bool startsAtZero{true};
    bool hasStatuses{false}; //!< in place of z, as a disaster area has
};

Track
ReadTrack(Sheet& sheet, const Words& cells, size_t width, bool hasStatuses)
{
    Track track;
    std::vector<Waypoint>& waypoints = track.waypoints;
    waypoints.reserve(cells.size() / width + 1);
    auto read = [&](size_t i) { return ReadCoordinate(sheet.WithPoint(cells[i])); };
    for (size_t i = 0; i + width <= cells.size(); i += width)
    {
        Time time = ReadTime(sheet.WithPoint(cells[i]));
        Vector place{read(i + 1), read(i + 2), width == SPACE ? read(i + 3) : 0};
        if (hasStatuses)
        {
            AddStatus(track.switches, time, std::exchange(place.z, 0));
        }
        if (waypoints.empty())
        {
            waypoints.emplace_back(Time(), place);
        }
        if (time < waypoints.back().time)
        {
            throw std::invalid_argument("the time " + cells[i] +
                                        " is before the one that it follows");
        }
        if (time == waypoints.back().time)
        {
            JumpTo(waypoints, time, place);
        }
        else
        {
            waypoints.emplace_back(time, place);
        }
    }
    if (cells.size() % width != 0)
    {
        throw std::invalid_argument(
            Compose("expected a time and ", width - 1, " coordinates for each waypoint") +
            ": rows of different lengths without a header are read as BonnMotion's");
    }
    return track;
}

/** Heights of 0 to 2 m would hardly have each node leave and come back in turn, and one do both. */
bool
IsLikeDisasterArea(const std::vector<Track>& tracks)
{
    bool hasReturn = false;
    for (const Track& track : tracks)
    {
        bool wasOn = true;
        for (const auto& [time, isOn] : track.switches)
        {
            if (std::exchange(wasOn, isOn) == isOn)
            {
                return false;
            }
            hasReturn = hasReturn || isOn;
        }
    }
    return hasReturn;
}

} // namespace

namespace tracks
{

bool
IsMarkOf3d(const std::string& line)
{
    std::string_view text = Trim(line);
    return ToLower(text.substr(0, text.find_first_of(",;"))) == "#3d";
}

BonnMotionFit
FitBonnMotion(const Sheet& sheet, size_t from)
{
    Shape shape(sheet, from);
    return {shape.fitsPlane || shape.fitsSpace, shape.startsAtZero};
}

// Without the line #3D, a file has four numbers for a waypoint only if it cannot have three.
Movement
ReadBonnMotion(Sheet& sheet, const Lines& lines, size_t from, MovementOptions::Radios radios)
{
    Shape shape(sheet, from);
    bool isMarked = std::any_of(lines.begin(), lines.end(), IsMarkOf3d);
    size_t width = isMarked || (shape.fitsSpace && !shape.fitsPlane) ? SPACE : PLANE;
    bool hasStatuses = width == SPACE && !isMarked && shape.hasStatuses;
    std::vector<Track> found;
    sheet.ForEachRow(from, [&](const Words& cells, size_t) {
        found.push_back(ReadTrack(sheet, cells, width, hasStatuses));
        found.back().name = std::to_string(found.size() - 1);
        CheckNodeCount(found.size());
    });
    sheet.CheckCommas();
    if (hasStatuses && radios == MovementOptions::Radios::AUTO && !IsLikeDisasterArea(found))
    {
        throw std::invalid_argument(
            ": a waypoint's fourth number may be a z, or the status of a disaster area, where 2 "
            "turns a radio off; add the line #3D for a z, or give --movementRadios=trace");
    }
    return {std::move(found)};
}

} // namespace tracks

} // namespace ns3::hopcast
