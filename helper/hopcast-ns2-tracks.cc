// SPDX-License-Identifier: GPL-2.0-only
/* ns-2's format, as setdest and the exports of BonnMotion and SUMO write it. */
#include "hopcast-tracks.h"

#include <algorithm>
#include <boost/algorithm/string/case_conv.hpp>
#include <cmath>
#include <map>
#include <optional>
#include <stdexcept>

namespace ns3::hopcast
{

using namespace tracks;

namespace
{

constexpr double FASTEST_M_PER_S = 1e15;

using Coordinate = double Vector::*;

/** A timed command: a jump in one coordinate or, without one, a move. */
struct Command
{
    Time time;
    Coordinate coordinate;
    Vector target; //!< its z is NaN for a move in the plane
    double speed;
};

struct Script
{
    std::vector<Command> commands;
    std::vector<std::pair<Time, bool>> switches;
    bool awaitsStart = false; //!< then its radio is off at first
};

/** The 7 of "$node_(7)", or of "$g(7)" in SUMO's activity file. */
std::optional<uint32_t>
ReadNode(const std::string& word)
{
    constexpr size_t MOST_DIGITS = 9;
    size_t open = word.find('(');
    std::string name = word.substr(0, open);
    if ((name != "$node_" && name != "$node" && name != "$g") || word.back() != ')')
    {
        return std::nullopt;
    }
    std::string digits = word.substr(open + 1, word.size() - open - 2);
    bool isIndex = !digits.empty() && digits.size() <= MOST_DIGITS &&
                   digits.find_first_not_of("0123456789") == std::string::npos;
    return isIndex ? std::optional<uint32_t>(std::stoul(digits)) : std::nullopt;
}

/** The words follow the node's name. False if they are no command. */
bool
ReadCommand(const Words& words, Time time, Script& script)
{
    static const std::map<std::string, Coordinate> coordinates{{"X_", &Vector::x},
                                                               {"Y_", &Vector::y},
                                                               {"Z_", &Vector::z}};
    static const std::map<std::string, bool> states{{"on", true}, {"off", false}};
    if (words.size() == 3 && words[0] == "set" && coordinates.count(words[1]) > 0)
    {
        Command& jump =
            script.commands.emplace_back(Command{time, coordinates.at(words[1]), {}, 0});
        jump.target.*jump.coordinate = ReadCoordinate(words[2]);
        return true;
    }
    if ((words.size() == 4 || words.size() == 5) && words[0] == "setdest")
    {
        Vector target{ReadCoordinate(words[1]),
                      ReadCoordinate(words[2]),
                      words.size() == 5 ? ReadCoordinate(words[3]) : NAN};
        double speed = ReadNumber(words.back(), "a speed", 0, FASTEST_M_PER_S);
        script.commands.push_back({time, nullptr, target, speed});
        return true;
    }
    if (words.size() == 1 && (words[0] == "start" || words[0] == "stop"))
    {
        bool isStart = words[0] == "start";
        script.awaitsStart |= isStart;
        script.switches.emplace_back(time, isStart);
        return true;
    }
    auto state = words.size() == 2 && words[0] == "switch"
                     ? states.find(boost::to_lower_copy(words[1]))
                     : states.end();
    if (state != states.end())
    {
        script.switches.emplace_back(time, state->second);
    }
    return state != states.end();
}

void
ReadLine(Words words, std::map<uint32_t, Script>& scripts)
{
    Time time;
    if (words.size() > 3 && (words[0] == "$ns_" || words[0] == "$ns") && words[1] == "at")
    {
        time = ReadTime(words[2]);
        words.erase(words.begin(), words.begin() + 3);
    }
    // ns-2's "god" is told hop counts, which follow from the positions.
    if (words[0] == "$god_" || (words.size() > 1 && words[0] == "set" && words[1] == "god_"))
    {
        return;
    }
    std::optional<uint32_t> node = ReadNode(words[0]);
    if (!node || !ReadCommand({words.begin() + 1, words.end()}, time, scripts[*node]))
    {
        throw std::invalid_argument("expected '$node_(N) set X_ VALUE' or "
                                    "'$ns_ at TIME \"$node_(N) setdest X Y SPEED\"'");
    }
}

void
Jump(std::vector<Waypoint>& track, const Command& command)
{
    Vector position = track.back().position;
    position.*command.coordinate = command.target.*command.coordinate;
    JumpTo(track, command.time, position);
}

void
Move(std::vector<Waypoint>& track, const Command& command)
{
    Vector from = track.back().position;
    Vector to = command.target;
    to.z = std::isnan(to.z) ? from.z : to.z;
    double distance = CalculateDistance(from, to);
    if (command.speed == 0 || distance == 0)
    {
        return;
    }
    double seconds = distance / command.speed;
    if (seconds > LATEST_S)
    {
        to = Between(from, to, LATEST_S / seconds);
        seconds = LATEST_S;
    }
    track.emplace_back(command.time + std::max(Seconds(seconds), TimeStep(1)), to);
}

/** A node that is placed late stands there from the start. Empty if it moves before that. */
std::optional<Vector>
FindStart(const std::vector<Command>& commands)
{
    Vector start{NAN, NAN, 0};
    for (const Command& command : commands)
    {
        if (!command.coordinate || command.time > commands.front().time)
        {
            break;
        }
        start.*command.coordinate = command.target.*command.coordinate;
    }
    return std::isnan(start.x + start.y) ? std::nullopt : std::optional(start);
}

} // namespace

std::vector<Track>
ReadNs2Tracks(const std::vector<std::string>& lines)
{
    std::map<uint32_t, Script> scripts;
    ForEachLine(lines, [&scripts](Words words) { ReadLine(std::move(words), scripts); });
    std::vector<Track> found;
    for (auto& [node, script] : scripts)
    {
        // Of two commands for one moment the later line wins, but a jump comes before a move.
        std::stable_sort(script.commands.begin(), script.commands.end(), [](auto& a, auto& b) {
            return std::pair(a.time, !a.coordinate) < std::pair(b.time, !b.coordinate);
        });
        std::optional<Vector> start = FindStart(script.commands);
        if (node != found.size() || !start)
        {
            throw std::invalid_argument(": node " + std::to_string(found.size()) +
                                        " has no starting X_ and Y_; nodes count from 0");
        }
        if (script.awaitsStart)
        {
            script.switches.emplace(script.switches.begin(), Time(), false);
        }
        Track& track = found.emplace_back(Track{{Waypoint(Time(), *start)}, script.switches});
        for (const Command& command : script.commands)
        {
            StopAt(track.waypoints, command.time);
            (command.coordinate ? Jump : Move)(track.waypoints, command);
        }
    }
    return found;
}

} // namespace ns3::hopcast
