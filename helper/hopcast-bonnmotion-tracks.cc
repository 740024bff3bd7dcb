// SPDX-License-Identifier: GPL-2.0-only
/* BonnMotion's own format: a line for each node, with the time and place of each waypoint. */
#include "hopcast-text.h"
#include "hopcast-tracks.h"

#include <algorithm>
#include <boost/algorithm/string/trim.hpp>
#include <stdexcept>

namespace ns3::hopcast
{

using namespace tracks;

namespace
{

constexpr size_t PLANE = 3;
constexpr size_t SPACE = 4;

/** Whether the words make waypoints of this many numbers, whose times do not fall. */
bool
Fits(const Words& words, size_t width)
{
    bool fits = words.size() % width == 0;
    for (size_t i = width; fits && i < words.size(); i += width)
    {
        fits = ParseNumber(words[i - width]) <= ParseNumber(words[i]);
    }
    return fits;
}

/** Without the line #3D, a file is in space only if it cannot be in the plane. */
size_t
FindWidth(const std::vector<std::string>& lines)
{
    auto isMark = [](const std::string& line) { return boost::trim_copy(line) == "#3D"; };
    bool fitsPlane = std::none_of(lines.begin(), lines.end(), isMark);
    bool isMarked = !fitsPlane;
    bool fitsSpace = true;
    ForEachLine(lines, [&](const Words& words) {
        fitsPlane = fitsPlane && Fits(words, PLANE);
        fitsSpace = fitsSpace && Fits(words, SPACE);
    });
    return isMarked || (fitsSpace && !fitsPlane) ? SPACE : PLANE;
}

Track
ReadTrack(const Words& words, size_t width)
{
    std::vector<Waypoint> track;
    for (size_t i = 0; i + width <= words.size(); i += width)
    {
        Time time = ReadTime(words[i]);
        Vector place{ReadCoordinate(words[i + 1]),
                     ReadCoordinate(words[i + 2]),
                     width == SPACE ? ReadCoordinate(words[i + 3]) : 0};
        if (track.empty())
        {
            track.emplace_back(Time(), place);
        }
        if (time < track.back().time)
        {
            throw std::invalid_argument("the time " + words[i] +
                                        " is before the one that it follows");
        }
        if (time == track.back().time)
        {
            JumpTo(track, time, place);
        }
        else
        {
            track.emplace_back(time, place);
        }
    }
    if (words.size() % width != 0)
    {
        throw std::invalid_argument("expected a time and " + std::to_string(width - 1) +
                                    " coordinates for each waypoint");
    }
    return {track, {}};
}

} // namespace

std::vector<Track>
ReadBonnMotionTracks(const std::vector<std::string>& lines)
{
    size_t width = FindWidth(lines);
    std::vector<Track> found;
    ForEachLine(lines, [&](const Words& words) { found.push_back(ReadTrack(words, width)); });
    return found;
}

} // namespace ns3::hopcast
