// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-columns.h"

#include "ns3/hopcast-text.h"

#include <algorithm>
#include <map>

namespace ns3::hopcast::tracks
{

namespace
{

using Units = std::map<std::string, double>;

const Units TIME_UNITS{{"s", 1},
                       {"sec", 1},
                       {"secs", 1},
                       {"second", 1},
                       {"seconds", 1},
                       {"ms", 1e-3},
                       {"msec", 1e-3},
                       {"milliseconds", 1e-3},
                       {"us", 1e-6},
                       {"\u00B5s", 1e-6},
                       {"ns", 1e-9},
                       {"min", 60},
                       {"minutes", 60},
                       {"h", 3600},
                       {"hours", 3600}};
const Units LENGTH_UNITS{{"m", 1},
                         {"meter", 1},
                         {"meters", 1},
                         {"metre", 1},
                         {"metres", 1},
                         {"km", 1e3},
                         {"cm", 1e-2},
                         {"mm", 1e-3},
                         {"ft", 0.3048},
                         {"feet", 0.3048}};

/** In each list the earlier name wins, as "node" over an "id" that numbers the rows. */
const Words TIME_NAMES{"time",
                       "timesteptime",
                       "simtime",
                       "simulationtime",
                       "simseconds",
                       "t",
                       "seconds",
                       "sec",
                       "timestamp",
                       "timestep"};

Words
GetNodeNames()
{
    Words names;
    for (const char* kind : {"node",
                             "vehicle",
                             "veh",
                             "car",
                             "drone",
                             "uav",
                             "robot",
                             "agent",
                             "host",
                             "device",
                             "user"})
    {
        for (const char* end : {"id", "", "number", "no", "index", "name"})
        {
            names.push_back(std::string(kind) + end);
        }
    }
    names.insert(names.end(), {"id", "name"});
    return names;
}

Words
GetAxisNames(const std::string& axis, const Words& others)
{
    Words names{axis};
    for (const char* word :
         {"vehicle", "node", "pos", "position", "coord", "coordinate", "location"})
    {
        names.insert(names.end(), {word + axis, axis + word});
    }
    names.insert(names.end(), others.begin(), others.end());
    return names;
}

const Words X_NAMES = GetAxisNames("x", {"easting", "east"});
const Words Y_NAMES = GetAxisNames("y", {"northing", "north"});
const Words Z_NAMES =
    GetAxisNames("z",
                 {"altitude", "alt", "elevation", "height", "up", "depth", "altitudeagl", "zrel"});

/** Its letters and digits, in lower case. */
std::string
Squeeze(std::string_view text)
{
    std::string squeezed = ToLower(text);
    auto isMark = [](signed char c) { return c >= 0 && std::isalnum(c) == 0; };
    squeezed.erase(std::remove_if(squeezed.begin(), squeezed.end(), isMark), squeezed.end());
    return squeezed;
}

/** "Time (ms)" or "time_ms" as "time" and "ms". A unit in brackets need not be a known one. */
std::pair<std::string, std::string>
SplitUnit(std::string_view name, const Units& units)
{
    name = name.substr(0, name.find_last_not_of("_.") + 1); // where MATLAB and R had a bracket
    size_t bracket = name.find_first_of("([");
    size_t cut = bracket != std::string::npos ? bracket : name.find_last_of("_. /");
    if (cut == std::string::npos || (cut != bracket && units.count(Squeeze(name.substr(cut))) == 0))
    {
        return {Squeeze(name), ""};
    }
    return {Squeeze(name.substr(0, cut)), Squeeze(name.substr(cut))};
}

std::vector<size_t>
FindAll(const Words& names, const Words& known, const Units& units)
{
    Words bare;
    for (const std::string& name : names)
    {
        bare.push_back(SplitUnit(name, units).first);
    }
    std::vector<size_t> found;
    for (auto wanted = known.begin(); wanted != known.end() && found.empty(); ++wanted)
    {
        for (size_t i = 0; i < bare.size(); i++)
        {
            found.insert(found.end(), bare[i] == *wanted ? 1 : 0, i);
        }
    }
    return found;
}

std::optional<Column>
Find(const Words& names, const Words& known, const Units& units)
{
    std::vector<size_t> found = FindAll(names, known, units);
    if (found.empty())
    {
        return std::nullopt;
    }
    const std::string& name = names[found.front()];
    if (found.size() > 1)
    {
        throw std::invalid_argument("two columns are named " + Quote(name));
    }
    std::string unit = units.empty() ? "" : SplitUnit(name, units).second;
    if (!unit.empty() && units.count(unit) == 0)
    {
        throw std::invalid_argument(
            "the column " + Quote(name) +
            " has an unknown unit; known are s, ms, us, ns, min and h, and m, km, cm, mm and ft");
    }
    return Column{found.front(), unit.empty() ? 1 : units.at(unit), !unit.empty()};
}

bool
HasDegrees(const Words& names)
{
    return !FindAll(names, {"lat", "latitude", "gpslat"}, {}).empty() &&
           !FindAll(names, {"lon", "lng", "long", "longitude", "gpslon"}, {}).empty();
}

} // namespace

Columns::Columns(const Words& names)
    : time(Find(names, TIME_NAMES, TIME_UNITS)),
      node(Find(names, GetNodeNames(), {})),
      x(Find(names, X_NAMES, LENGTH_UNITS)),
      y(Find(names, Y_NAMES, LENGTH_UNITS)),
      z(Find(names, Z_NAMES, LENGTH_UNITS)),
      isSumos(time && Squeeze(names[time->index]) == "timesteptime")
{
    if (!x || !y)
    {
        throw std::invalid_argument(HasDegrees(names)
                                        ? "latitude and longitude must be projected to an x and "
                                          "a y in metres"
                                        : "no columns are named x and y" + NAMING_HINT);
    }
    otherCount =
        std::count_if(names.begin(), names.end(), [](auto& name) { return !name.empty(); });
    for (const auto& column : {time, node, x, y, z})
    {
        otherCount -= column ? 1 : 0;
    }
}

bool
IsHeader(const Words& names)
{
    return (!FindAll(names, X_NAMES, LENGTH_UNITS).empty() &&
            !FindAll(names, Y_NAMES, LENGTH_UNITS).empty()) ||
           HasDegrees(names);
}

bool
HasTimeOrNode(const Words& names)
{
    return FindAll(names, TIME_NAMES, TIME_UNITS).size() == 1 || HasNode(names);
}

bool
HasNode(const Words& names)
{
    return !FindAll(names, GetNodeNames(), {}).empty();
}

Words
Rename(const Words& header, Words names)
{
    for (size_t i = 0; i < std::min(header.size(), names.size()); i++)
    {
        const Units& units =
            FindAll({names[i]}, TIME_NAMES, {}).empty() ? LENGTH_UNITS : TIME_UNITS;
        std::string unit = SplitUnit(header[i], units).second;
        if (SplitUnit(names[i], units).second.empty() && units.count(unit) > 0)
        {
            names[i] += " (" + unit + ")";
        }
    }
    std::vector<size_t> heights = FindAll(header, Z_NAMES, LENGTH_UNITS);
    if (!heights.empty() && heights[0] >= names.size() &&
        FindAll(names, Z_NAMES, LENGTH_UNITS).empty())
    {
        names.resize(heights[0]);
        names.push_back(header[heights[0]]);
    }
    return names;
}

Words
JoinUnits(const Words& names)
{
    Words joined;
    for (const std::string& name : names)
    {
        bool isUnit = !joined.empty() && name.find_first_of("([") == 0;
        (isUnit ? joined.back() : joined.emplace_back()) += name;
    }
    return joined;
}

std::optional<double>
GetSeconds(const std::string& unit)
{
    auto found = TIME_UNITS.find(ToLower(unit));
    return found == TIME_UNITS.end() ? std::nullopt : std::optional(found->second);
}

} // namespace ns3::hopcast::tracks
