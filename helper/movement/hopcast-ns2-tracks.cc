// SPDX-License-Identifier: GPL-2.0-only
/* ns-2's format, as setdest and the exports of BonnMotion and SUMO write it. */
#include "hopcast-log.h"

#include <boost/algorithm/cxx11/any_of.hpp>
#include <cstring>

namespace ns3::hopcast::tracks
{

namespace
{

constexpr double FASTEST_M_PER_S = 1e15;

using boost::algorithm::any_of;
using Coordinate = double Vector::*;

/** A timed command: a jump in one coordinate or, without one, a move. */
struct Command
{
    double seconds;
    Coordinate coordinate;
    Vector target; //!< its z is NaN for a move in the plane
    double speed;
};

struct Script
{
    std::string name;
    std::string stem; //!< what comes before its number: "n" in $n7, and nothing in $node_(7)
    std::optional<double> number;
    std::vector<Command> commands{};
    Switches switches{};
};

/** A line's words, without its comment and quotes. */
Words
SplitTcl(std::string_view line)
{
    line = Trim(line.substr(0, line.find('#')));
    auto isQuote = [](char c) { return c == '"' || c == '{' || c == '}'; };
    REFUSE_IF(std::count_if(line.begin(), line.end(), isQuote) % 2 != 0 && line.back() != '{',
              "a quote is not closed");
    return SplitWords(line, " \"{};\\\t\v\f");
}

/** For "$node_(7)", "$node_(bus)", "$n7" or any other variable. SUMO's activities have "$g(7)". */
Script
NameNode(const std::string& word)
{
    size_t open = std::min(word.find('('), word.size());
    std::string array = ToLower(word.substr(1, open - 1));
    bool isUsual = open < word.size() && IsAmong(array, "node_ node g");
    std::string name = isUsual ? word.substr(open + 1, word.size() - open - 2) : word.substr(1);
    std::string bare = isUsual || open == word.size() ? name : name.substr(0, name.size() - 1);
    size_t digits = isUsual ? 0 : bare.find_last_not_of("0123456789") + 1;
    bool isNumbered = IsDigits(bare.substr(digits));
    std::optional<double> number = isNumbered ? ParseNumber(bare.substr(digits)) : std::nullopt;
    return {isUsual && number ? FormatNumber(*number) : name, bare.substr(0, digits), number};
}

/** Lines of a whole ns-2 script that move nothing. Its "god" is told hop counts. */
bool
IsHarmless(const Words& words)
{
    constexpr auto COMMANDS = "set puts exit stop finish $god_ $routingagent";
    constexpr auto METHODS = "initial_node_pos reset halt run color label shape size add-mark "
                             "delete-mark flush-trace trace-annotate nam-end-wireless";
    std::string method = words.size() > 1 ? ToLower(words[1]) : "";
    auto moves = [](const std::string& word) { // as a second command on the line may
        return ToLower(word) == "setdest" ||
               (word.size() == 2 && word[1] == '_' && ToLower(word) >= "x_");
    };
    return std::none_of(words.begin(), words.end(), moves) &&
           (IsAmong(ToLower(words[0]), COMMANDS) || IsAmong(method, METHODS) ||
            (method == "random-motion" && words.back() == "0"));
}

void
RefuseTcl(const Words& words, const std::string& time)
{
    constexpr auto UNREAD =
        ": Tcl's variables, expressions and loops are not evaluated; write the numbers";
    REFUSE_IF(words.size() > 2 && IsAmong(words[1], "attach-agent connect"),
              Quote(words[1]) + " belongs in a traffic file of ns-2, which moves no node; give a "
                                "file with setdest lines");
    REFUSE_IF(IsAmong(ToLower(words[0]), "for foreach while if proc source"),
              Quote(words[0]) + UNREAD);
    for (size_t i = 0; i < words.size(); i++)
    {
        REFUSE_IF(std::strpbrk(words[i].c_str() + (i == 0 ? 1 : 0), "$["),
                  Quote(words[i]) + UNREAD);
    }
    REFUSE_IF(std::strpbrk(time.c_str(), "$["), Quote(time) + UNREAD);
}

/** The first word is the node's name. False if they are no command. */
bool
ReadCommand(const Words& words, double seconds, Script& script)
{
    static const std::map<std::string, Coordinate> coordinates{{"x_", &Vector::x},
                                                               {"y_", &Vector::y},
                                                               {"z_", &Vector::z}};
    std::string verb = words.size() > 1 ? ToLower(words[1]) : "";
    std::string object = words.size() > 2 ? ToLower(words[2]) : "";
    if (words.size() == 4 && verb == "set" && coordinates.count(object) > 0)
    {
        Command& jump =
            script.commands.emplace_back(Command{seconds, coordinates.at(object), {}, 0});
        jump.target.*jump.coordinate = ReadCoordinate(words[3]);
        return true;
    }
    if ((words.size() == 5 || words.size() == 6) && verb == "setdest")
    {
        Vector target{ReadCoordinate(words[2]),
                      ReadCoordinate(words[3]),
                      words.size() == 6 ? ReadCoordinate(words[4]) : NAN};
        double speed = ReadNumber(words.back(), "a speed", 0, FASTEST_M_PER_S);
        script.commands.push_back({seconds, nullptr, target, speed});
        return true;
    }
    bool isTrip = words.size() == 2 && (verb == "start" || verb == "stop");
    bool isSwitch = words.size() == 3 && verb == "switch" && (object == "on" || object == "off");
    if (isTrip || isSwitch)
    {
        script.switches[Seconds(seconds)] = verb == "start" || object == "on";
    }
    if (verb == "start")
    {
        script.switches.emplace(Time(), false); // until then
    }
    return isTrip || isSwitch;
}

/** Each node's commands, with the nodes in the order of their first appearance. */
class Scripts
{
  public:
    void ReadLine(Words words)
    {
        std::string time = "0";
        if (words.size() > 3 && words[0][0] == '$' && ToLower(words[1]) == "at")
        {
            time = words[2];
            words.erase(words.begin(), words.begin() + (time[0] == '[' ? 2 : 3));
        }
        if (words.empty() || IsHarmless(words))
        {
            return;
        }
        RefuseTcl(words, time);
        double seconds = ReadNumber(time, "a time", 0, LATEST_S);
        REFUSE_IF(
            words[0][0] != '$' || !ReadCommand(words, seconds, Find(words[0])),
            "expected '$node_(N) set X_ VALUE' or '$ns_ at TIME \"$node_(N) setdest X Y SPEED\"'");
    }

    template <typename Test>
    bool HasCommand(Test test) const
    {
        return any_of(all, [&](const Script& script) { return any_of(script.commands, test); });
    }

    std::vector<Script> all;

  private:
    Script& Find(const std::string& word)
    {
        auto [known, isNew] = m_byWord.try_emplace(word);
        if (isNew)
        {
            Script script = NameNode(word);
            known->second = m_byName.try_emplace(script.name, all.size()).first->second;
            all.insert(all.end(), known->second == all.size() ? 1 : 0, script);
        }
        CheckSize(all.size(), ++m_count);
        return all[known->second];
    }

    size_t m_count{0};
    std::unordered_map<std::string, size_t> m_byWord;
    std::unordered_map<std::string, size_t> m_byName;
};

void
Obey(std::vector<Waypoint>& track, const Command& command)
{
    Time time = Seconds(command.seconds);
    StopAt(track, time);
    Vector from = track.back().position;
    if (command.coordinate)
    {
        from.*command.coordinate = command.target.*command.coordinate;
        return JumpTo(track, time, from);
    }
    Vector to = command.target;
    to.z = std::isnan(to.z) ? from.z : to.z;
    double distance = CalculateDistance(from, to);
    if (command.speed == 0 || distance == 0)
    {
        return;
    }
    double seconds = distance / command.speed;
    to = seconds > LATEST_S ? Between(from, to, LATEST_S / seconds) : to;
    track.emplace_back(time + std::max(Seconds(std::min(seconds, LATEST_S)), TimeStep(1)), to);
}

Track
Follow(Script& script)
{
    // Of two commands for one moment the later line wins, but a jump comes before a move.
    std::stable_sort(script.commands.begin(), script.commands.end(), [](auto& a, auto& b) {
        return std::pair(a.seconds, !a.coordinate) < std::pair(b.seconds, !b.coordinate);
    });
    Vector start{NAN, NAN, 0}; // a node that is placed late stands there from the start
    for (const Command& command : script.commands)
    {
        if (command.coordinate && command.seconds == script.commands[0].seconds)
        {
            start.*command.coordinate = command.target.*command.coordinate;
        }
    }
    REFUSE_IF(std::isnan(start.x + start.y),
              "node " + Quote(script.name) + " has no starting X_ and Y_");
    Track track{{Waypoint(Time(), start)}, script.switches, script.name};
    track.waypoints.reserve(2 * script.commands.size() + 1);
    for (const Command& command : script.commands)
    {
        Obey(track.waypoints, command);
    }
    return track;
}

} // namespace

void
ReadNs2(TextFile& file, Log& log)
{
    log.format = "ns-2";
    Scripts scripts;
    file.ForEachLine([&](std::string_view line, size_t) { scripts.ReadLine(SplitTcl(line)); });
    std::string stem = scripts.all.empty() ? "" : scripts.all.front().stem;
    SortByNumber(scripts.all.begin(), scripts.all.end(), [&](const Script& script) {
        return script.stem == stem ? script.number : std::nullopt;
    });
    // BonnMotion's disaster area writes a speed and a status where others have a z and a speed. Its
    // nodes have no Z_, and most of its moves would have the speed 0.
    auto wouldStand = [](auto& each) {
        return !each.coordinate && each.speed == 0 && each.target.z > 0;
    };
    bool hasStatuses = scripts.HasCommand(wouldStand) && !scripts.HasCommand([](auto& each) {
        return each.coordinate ? each.coordinate == &Vector::z
                               : !(each.target.z >= 0 && IsStatus(each.speed));
    });
    double fastest = -1;
    for (Script& script : scripts.all)
    {
        for (Command& command : script.commands)
        {
            if (hasStatuses && !command.coordinate)
            {
                AddStatus(script.switches, Seconds(command.seconds), command.speed);
                command.speed = std::exchange(command.target.z, NAN);
            }
            fastest = command.coordinate ? fastest : std::max(fastest, command.speed);
        }
        log.tracks.push_back(Follow(script));
    }
    log.hasOnlySpeedZero = fastest == 0;
}

} // namespace ns3::hopcast::tracks
