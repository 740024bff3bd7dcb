// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-log.h"

#include "hopcast-projection.h"

#include <filesystem>
#include <set>

namespace ns3::hopcast::tracks
{

namespace
{

namespace fs = std::filesystem;
using Units = Log::Units;
using Heights = Log::Heights;

/** Without its folder and its endings, as "uav7" from "logs/uav7.csv.gz". */
std::string
GetStem(const fs::path& path)
{
    return (path.extension() == ".gz" ? path.stem() : path).stem().string();
}

Words
ListFiles(const std::string& list)
{
    std::error_code error;
    Words paths;
    for (const std::string& path : fs::exists(list, error) ? Words{list} : SplitWords(list, ","))
    {
        Words found;
        for (const fs::directory_entry& entry : fs::directory_iterator(path, error))
        {
            bool isLog = !entry.is_directory(error) && entry.path().filename().string()[0] != '.';
            found.insert(found.end(), isLog ? 1 : 0, entry.path().string());
        }
        std::sort(found.begin(), found.end());
        SortByNumber(found.begin(), found.end(), [](auto& each) {
            return ParseNumber(GetStem(each));
        });
        found = fs::is_directory(path, error) ? found : Words{path};
        paths.insert(paths.end(), found.begin(), found.end());
    }
    require::That(!paths.empty(), list + ": has no file");
    return paths;
}

void
ReadAnyFormat(TextFile& file, const MovementOptions& options, Log& log)
{
    auto hasLine = [&](std::string_view start) {
        return std::any_of(file.GetHead().begin(), file.GetHead().end(), [&](auto& line) {
            return ToLower(Trim(line.text).substr(0, start.size())) == start;
        });
    };
    auto read = file.BeginsWith('<') ? ReadXml
                : hasLine("$")       ? ReadNs2
                : hasLine("now=")    ? ReadNs3
                                     : nullptr;
    require::That(!read || options.columns.empty() || log.isOneOfMany,
                  "is no table, and has no columns to name");
    read ? read(file, log) : ReadRows(file, options, log);
    require::That(log.samples.count + log.tracks.size() > 0,
                  log.samples.leftOut > 0 ? "has no sample with both a time and a fix"
                                          : "places no node");
    require::That(log.tracks.empty() || !log.isOneOfMany,
                  "is a whole scenario of " + log.format + ", and cannot be one of several logs");
    log.WarnIf(log.samples.leftOut > 0,
               Compose("has ", log.samples.leftOut) +
                   " samples without a fix or a time of their own, which are left out.");
    log.WarnIf(log.samples.lacksHeights && log.heights != Heights::NONE &&
                   log.units == Units::DEGREES,
               "has nodes without any height, which are put at height 0.");
    if (log.isOneOfMany)
    {
        log.samples.FixIfLone();
    }
}

/** Logs that count from different zeros would put nodes together that never met. */
void
CheckAgreement(std::vector<Log>& logs)
{
    constexpr double FAR_M = 200;
    auto refuse = [&](auto isOne, auto isOther, const char* clash) {
        auto one = std::find_if(logs.begin(), logs.end(), isOne);
        auto other = std::find_if(logs.begin(), logs.end(), isOther);
        REFUSE_IF(std::max(one, other) != logs.end(),
                  one->path + " and " + other->path + " do not fit together: only the first has " +
                      clash);
    };
    auto hasDegrees = [](const Log& log) { return log.units == Units::DEGREES; };
    auto hasMetres = [](const Log& log) { return log.units < Units::SUMO_GEO; };
    auto hasDates = [](bool has) { return [=](Log& log) { return log.samples.hasDates == has; }; };
    auto has = [](Heights heights) { return [=](Log& log) { return log.heights == heights; }; };
    refuse(hasDegrees, hasMetres, "latitudes and longitudes");
    refuse(hasDates(true), hasDates(false), "dates or Unix times");
    refuse(has(Heights::ABOVE_SEA), has(Heights::ABOVE_GROUND), "heights above the sea");
    refuse(has(Heights::ABOVE_SEA), has(Heights::NONE), "heights, which are above the sea");
    bool hasHeights = std::any_of(logs.begin(), logs.end(), has(Heights::UNSTATED));
    double lowest = INFINITY; // of all but ground stations, which have no times
    double highest = -INFINITY;
    for (const Log& log : logs)
    {
        lowest = log.samples.hasDates ? std::min(lowest, log.samples.lowest) : lowest;
        highest = log.samples.hasDates ? std::max(highest, log.samples.highest) : highest;
    }
    for (Log& log : logs)
    {
        log.WarnIf(hasHeights && log.heights == Heights::NONE,
                   "has no heights, unlike other logs, and is put at height 0.");
        double gap = std::max(log.samples.lowest - highest, lowest - log.samples.highest);
        log.WarnIf(hasHeights && log.heights != Heights::NONE && std::isfinite(gap) && gap > FAR_M,
                   Compose("stands ", gap, " m above or below all other logs. Their heights may ") +
                       "count from different levels, as from the sea and from the take-off.");
        log.WarnIf(log.isOneOfMany && log.countsFromBoot && log.samples.hasDates == false,
                   "counts its time from a boot. All logs are taken to share it.");
    }
}

/** A log of one node gives it the file's name. */
void
AddTracks(Log& log,
          MovementOptions::Radios radios,
          std::set<std::string>& names,
          Movement& movement)
{
    Words absent;
    for (Track& track : log.tracks)
    {
        bool isWholeLog = log.isOneOfMany && log.tracks.size() == 1;
        track.name = isWholeLog ? GetStem(log.path) : track.name;
        if (log.isOneOfMany && !names.insert(track.name).second)
        {
            track.name = isWholeLog ? log.path : log.path + "/" + track.name;
        }
        track.switches = radios == MovementOptions::Radios::ALWAYS ? Switches() : track.switches;
        absent.insert(absent.end(), track.switches.empty() ? 0 : 1, track.name);
        movement.tracks.push_back(std::move(track));
    }
    if (!absent.empty() && radios == MovementOptions::Radios::AUTO && log.samples.count > 0 &&
        log.samples.presence == Samples::Presence::SPAN)
    {
        log.warnings.push_back(
            Compose(log.path, " has samples of ", absent.size(), " of its nodes for a part of ") +
            (log.isOneOfMany ? "the logs'" : "its") + " time only, the first being " +
            Quote(absent[0]) +
            ". Their radios are off for the rest. --movementRadios=trace confirms that, and "
            "--movementRadios=always keeps them on.");
    }
}

/** Gives all logs one time 0. */
Movement
Join(std::vector<Log>& logs, MovementOptions::Radios radios)
{
    double first = INFINITY;
    double last = -INFINITY;
    bool hasDates = false;
    bool startsAtFirst = false;
    for (const Log& log : logs)
    {
        first = std::min(first, log.samples.first);
        last = std::max(last, log.samples.last);
        hasDates = hasDates || log.samples.hasDates == true;
        startsAtFirst = hasDates || startsAtFirst || (log.countsFromBoot && log.samples.hasDates);
    }
    double start = startsAtFirst ? first : 0;
    require::That(last - start <= LATEST_S, logs[0].path + ": its times span over 30 years");
    Movement movement;
    movement.reading.date = hasDates ? std::optional(start) : std::nullopt;
    movement.reading.span.start = Seconds(std::isfinite(first) ? first - start : 0);
    movement.end =
        last > first && logs[0].hasEnd ? std::optional(Seconds(last - start)) : std::nullopt;
    movement.hasOnlySpeedZero = logs[0].hasOnlySpeedZero;
    std::set<std::string> names;
    for (Log& log : logs)
    {
        if (log.tracks.empty())
        {
            log.tracks = log.samples.TakeTracks(start, first, last);
        }
        AddTracks(log, radios, names, movement);
        movement.reading.files.push_back(log);
        movement.warnings.insert(movement.warnings.end(), log.warnings.begin(), log.warnings.end());
    }
    return movement;
}

/** Finds the field and the last time, but for moves that never end. */
void
Measure(Movement& movement)
{
    const Time never = Seconds(LATEST_S);
    MovementReading& reading = movement.reading;
    Vector& low = reading.low = reading.high = movement.tracks[0].waypoints[0].position;
    Vector& high = reading.high;
    for (const Track& track : movement.tracks)
    {
        for (const Waypoint& point : track.waypoints)
        {
            if (const Vector& p = point.position; point.time < never)
            {
                low = {std::min(low.x, p.x), std::min(low.y, p.y), std::min(low.z, p.z)};
                high = {std::max(high.x, p.x), std::max(high.y, p.y), std::max(high.z, p.z)};
                reading.span.stop = std::max(reading.span.stop, point.time);
            }
        }
    }
}

/** Read as metres, degrees would put every node within range of every other. */
bool
IsInDegrees(const Log& log, Movement& movement)
{
    constexpr double NARROWEST_FIELD_M = 1;
    constexpr double NARROWEST_ROADS_M = 10;
    const Vector& low = movement.reading.low;
    const Vector& high = movement.reading.high;
    double x = std::max(-low.x, high.x);
    double y = std::max(-low.y, high.y);
    double width = high.x - low.x;
    double side = std::max(width, high.y - low.y);
    bool isSumos =
        (log.units == Units::SUMO || log.units == Units::SUMO_GEO) && x <= 180 && y <= 90;
    if (isSumos && log.units == Units::SUMO_GEO)
    {
        return std::max(std::min(width, 360 - width), high.y - low.y) < NARROWEST_ROADS_M;
    }
    if (log.units == Units::DEGREES || log.units == Units::LENGTHS || std::min(x, y) > 90 ||
        std::max(x, y) > 360 || side == 0 || side >= NARROWEST_FIELD_M)
    {
        return log.units == Units::DEGREES;
    }
    std::string doubt =
        log.path + " has a field under a metre wide, as if its places were in degrees";
    require::That(isSumos,
                  doubt + "; give a table that names them lat and lon, or else x_m and y_m");
    movement.warnings.push_back(doubt + ". They are read so.");
    return true;
}

void
ProjectAll(Movement& movement, const std::string& path)
{
    Vector origin = movement.tracks[0].waypoints[0].position;
    double farthest = 0;
    for (Track& track : movement.tracks)
    {
        for (Waypoint& point : track.waypoints)
        {
            CheckDegrees(point.position);
            point.position = Project(origin, point.position);
            farthest = std::max(farthest, std::hypot(point.position.x, point.position.y));
        }
    }
    movement.reading.origin = Vector(origin.x, origin.y, 0);
    if (farthest > PROJECTION_REACH_M)
    {
        movement.warnings.push_back(Compose(path, " reaches ", std::round(farthest / 1e3)) +
                                    " km from its origin, where distances may be over 0.1% long.");
    }
}

} // namespace

Movement
ReadMovement(const std::string& path, const MovementOptions& options)
{
    Words paths = ListFiles(path);
    std::vector<Log> logs(paths.size());
    size_t count = 0;
    for (size_t i = 0; i < paths.size(); i++)
    {
        logs[i].path = paths[i];
        logs[i].isOneOfMany = paths.size() > 1;
        ReadTextFile(paths[i], [&](TextFile& file) {
            ReadAnyFormat(file, options, logs[i]);
            CheckSize(i + 1, count += logs[i].samples.count);
        });
    }
    CheckAgreement(logs);
    Movement movement = Join(logs, options.radios);
    CheckSize(movement.tracks.size(), 0);
    Measure(movement);
    auto byUnits = [](const Log& a, const Log& b) { return a.units < b.units; };
    if (IsInDegrees(*std::max_element(logs.begin(), logs.end(), byUnits), movement))
    {
        ProjectAll(movement, path);
        Measure(movement);
    }
    return movement;
}

} // namespace ns3::hopcast::tracks
