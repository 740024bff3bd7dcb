// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-movement-file.h"

#include "hopcast-text.h"

#include "ns3/waypoint-mobility-model.h"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <map>
#include <sstream>
#include <stdexcept>

namespace ns3::hopcast
{

namespace
{

constexpr double LATEST_S = 1e9;
constexpr double FARTHEST_M = 1e9;
constexpr double FASTEST_M_PER_S = 1e15;

using Words = std::vector<std::string>;
using Coordinate = double Vector::*;

/** A timed command: a jump in one coordinate or, without one, a move. */
struct Command
{
    Time time;
    Coordinate coordinate;
    Vector target;
    double speed;
};

struct Script
{
    Vector start{NAN, NAN, 0};
    std::vector<Command> commands;
};

Words
Split(std::string line)
{
    line.erase(std::min(line.find('#'), line.size()));
    auto isQuote = [](char c) { return c == '"' || c == '{' || c == '}'; };
    if (std::count_if(line.begin(), line.end(), isQuote) % 2 != 0)
    {
        throw std::invalid_argument("a quote is not closed");
    }
    std::replace_if(line.begin(), line.end(), isQuote, ' ');
    std::replace(line.begin(), line.end(), ';', ' ');
    std::istringstream stream(line);
    return {std::istream_iterator<std::string>(stream), {}};
}

double
ReadNumber(const std::string& word, const std::string& what, double min, double max)
{
    std::optional<double> value = ParseNumber(word);
    if (!value || *value < min || *value > max)
    {
        throw std::invalid_argument("'" + word + "' is not " + what + " from " + FormatNumber(min) +
                                    " to " + FormatNumber(max));
    }
    return *value;
}

double
ReadCoordinate(const std::string& word)
{
    return ReadNumber(word, "a coordinate", -FARTHEST_M, FARTHEST_M);
}

/** The 7 of "$node_(7)". */
std::optional<uint32_t>
ReadNode(const std::string& word)
{
    constexpr size_t MOST_DIGITS = 9;
    size_t open = word.find('(');
    std::string name = word.substr(0, open);
    if ((name != "$node_" && name != "$node") || word.back() != ')')
    {
        return std::nullopt;
    }
    std::string digits = word.substr(open + 1, word.size() - open - 2);
    bool isIndex = !digits.empty() && digits.size() <= MOST_DIGITS &&
                   digits.find_first_not_of("0123456789") == std::string::npos;
    return isIndex ? std::optional<uint32_t>(std::stoul(digits)) : std::nullopt;
}

void
ReadLine(Words words, std::map<uint32_t, Script>& scripts)
{
    static const std::map<std::string, Coordinate> coordinates{{"X_", &Vector::x},
                                                               {"Y_", &Vector::y},
                                                               {"Z_", &Vector::z}};
    std::optional<Time> time;
    if (words.size() > 3 && (words[0] == "$ns_" || words[0] == "$ns") && words[1] == "at")
    {
        time = Seconds(ReadNumber(words[2], "a time", 0, LATEST_S));
        words.erase(words.begin(), words.begin() + 3);
    }
    // ns-2's "god" is told hop counts, which follow from the positions.
    if (words.empty() || words[0] == "$god_" ||
        (words.size() > 1 && words[0] == "set" && words[1] == "god_"))
    {
        return;
    }
    std::optional<uint32_t> node = ReadNode(words[0]);
    if (node && words.size() == 4 && words[1] == "set" && coordinates.count(words[2]) > 0)
    {
        Command jump{time.value_or(Time()), coordinates.at(words[2]), {}, 0};
        jump.target.*jump.coordinate = ReadCoordinate(words[3]);
        if (jump.time.IsZero())
        {
            scripts[*node].start.*jump.coordinate = jump.target.*jump.coordinate;
        }
        else
        {
            scripts[*node].commands.push_back(jump);
        }
    }
    else if (node && words.size() == 5 && words[1] == "setdest")
    {
        Vector target{ReadCoordinate(words[2]), ReadCoordinate(words[3]), 0};
        double speed = ReadNumber(words[4], "a speed", 0, FASTEST_M_PER_S);
        scripts[*node].commands.push_back({time.value_or(Time()), nullptr, target, speed});
    }
    else if (node && words.size() > 1 && words[1] == "switch")
    {
        throw std::invalid_argument("switching nodes on and off is not supported");
    }
    else
    {
        throw std::invalid_argument("expected '$node_(N) set X_ VALUE' or "
                                    "'$ns_ at TIME \"$node_(N) setdest X Y SPEED\"'");
    }
}

Vector
Between(const Vector& a, const Vector& b, double part)
{
    return {a.x + part * (b.x - a.x), a.y + part * (b.y - a.y), a.z + part * (b.z - a.z)};
}

/** Makes the track end at this time, cutting short a move that is under way. */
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

/** A jump takes one step of the clock, the one before its time. */
void
Jump(std::vector<Waypoint>& track, const Command& command)
{
    Vector position = track.back().position;
    position.*command.coordinate = command.target.*command.coordinate;
    StopAt(track, command.time - TimeStep(1));
    track.emplace_back(command.time, position);
}

void
Move(std::vector<Waypoint>& track, const Command& command)
{
    Vector from = track.back().position;
    Vector to{command.target.x, command.target.y, from.z};
    double seconds = CalculateDistance(from, to) / command.speed;
    if (command.speed == 0 || seconds == 0)
    {
        return;
    }
    if (seconds > LATEST_S)
    {
        to = Between(from, to, LATEST_S / seconds);
        seconds = LATEST_S;
    }
    track.emplace_back(command.time + std::max(Seconds(seconds), TimeStep(1)), to);
}

std::vector<Waypoint>
Trace(Script& script)
{
    // Of two commands for one moment the later line wins, but a jump comes before a move.
    std::stable_sort(script.commands.begin(), script.commands.end(), [](auto& a, auto& b) {
        return std::pair(a.time, !a.coordinate) < std::pair(b.time, !b.coordinate);
    });
    std::vector<Waypoint> track{Waypoint(Time(), script.start)};
    for (const Command& command : script.commands)
    {
        StopAt(track, command.time);
        (command.coordinate ? Jump : Move)(track, command);
    }
    return track;
}

} // namespace

MovementFile::MovementFile(const std::string& path)
{
    std::vector<std::string> lines = ReadLines(path);
    std::map<uint32_t, Script> scripts;
    for (size_t i = 0; i < lines.size(); i++)
    {
        try
        {
            ReadLine(Split(lines[i]), scripts);
        }
        catch (const std::invalid_argument& error)
        {
            throw std::invalid_argument(path + ":" + std::to_string(i + 1) + ": " + error.what());
        }
    }
    if (scripts.empty())
    {
        throw std::invalid_argument(path + ": places no node");
    }
    for (auto& [node, script] : scripts)
    {
        if (node != m_tracks.size() || std::isnan(script.start.x) || std::isnan(script.start.y))
        {
            throw std::invalid_argument(path + ": node " + std::to_string(m_tracks.size()) +
                                        " has no starting X_ and Y_; nodes count from 0");
        }
        m_tracks.push_back(Trace(script));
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
        auto model = CreateObject<WaypointMobilityModel>();
        nodes.Get(i)->AggregateObject(model);
        for (const Waypoint& waypoint : m_tracks[i])
        {
            model->AddWaypoint(waypoint);
        }
    }
}

} // namespace ns3::hopcast
