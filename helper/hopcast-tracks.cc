// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-tracks.h"

#include "hopcast-text.h"

#include <algorithm>
#include <iterator>
#include <sstream>
#include <stdexcept>

namespace ns3::hopcast
{

namespace
{

constexpr double FARTHEST_M = 1e9;
constexpr size_t LONGEST_QUOTE = 40;

tracks::Words
Split(std::string line)
{
    line.erase(std::min(line.find('#'), line.size()));
    auto isQuote = [](char c) { return c == '"' || c == '{' || c == '}'; };
    if (std::count_if(line.begin(), line.end(), isQuote) % 2 != 0)
    {
        throw std::invalid_argument("a quote is not closed");
    }
    std::replace_if(line.begin(), line.end(), isQuote, ' ');
    std::replace_if(
        line.begin(),
        line.end(),
        [](char c) { return c == ';' || c == '\x1A'; },
        ' ');
    std::istringstream stream(line);
    return {std::istream_iterator<std::string>(stream), {}};
}

} // namespace

std::vector<Track>
ReadTracks(const std::vector<std::string>& lines)
{
    auto isBlank = [](const std::string& line) {
        size_t first = line.find_first_not_of(" \t");
        return first == std::string::npos || line[first] == '#';
    };
    auto first = std::find_if_not(lines.begin(), lines.end(), isBlank);
    bool hasNumbers = first != lines.end() &&
                      first->find_first_of("+-.0123456789") == first->find_first_not_of(" \t");
    std::vector<Track> found = hasNumbers ? ReadBonnMotionTracks(lines) : ReadNs2Tracks(lines);
    if (found.empty() || found.size() > tracks::MOST_NODES)
    {
        throw std::invalid_argument(
            found.empty() ? ": places no node"
                          : ": has more than " + std::to_string(tracks::MOST_NODES) + " nodes");
    }
    return found;
}

namespace tracks
{

void
ForEachLine(const std::vector<std::string>& lines, const std::function<void(Words)>& read)
{
    for (size_t i = 0; i < lines.size(); i++)
    {
        try
        {
            if (Words words = Split(lines[i]); !words.empty())
            {
                read(std::move(words));
            }
        }
        catch (const std::invalid_argument& error)
        {
            throw std::invalid_argument(":" + std::to_string(i + 1) + ": " + error.what());
        }
    }
}

double
ReadNumber(const std::string& word, const std::string& what, double min, double max)
{
    std::optional<double> value = ParseNumber(word);
    if (!value || *value < min || *value > max)
    {
        throw std::invalid_argument("'" + word.substr(0, LONGEST_QUOTE) + "' is not " + what +
                                    " from " + FormatNumber(min) + " to " + FormatNumber(max));
    }
    return *value;
}

double
ReadCoordinate(const std::string& word)
{
    return ReadNumber(word, "a coordinate", -FARTHEST_M, FARTHEST_M);
}

Time
ReadTime(const std::string& word)
{
    return Seconds(ReadNumber(word, "a time", 0, LATEST_S));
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

} // namespace tracks

} // namespace ns3::hopcast
