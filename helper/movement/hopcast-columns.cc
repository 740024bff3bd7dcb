// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-columns.h"

#include <boost/algorithm/string/join.hpp>
#include <regex>

namespace ns3::hopcast::tracks
{

namespace
{

/** The spellings of each unit, and its size. One that begins with a blank states none. */
using Units = std::vector<std::pair<const char*, double>>;

const Units TIMES{{"s sec secs second seconds", 1},
                  {"ms msec millis millisecond milliseconds", 1e-3},
                  {"us usec \u00B5s \u03BCs micros microsecond microseconds", 1e-6},
                  {"ns nsec nanosecond nanoseconds", 1e-9},
                  {"min minute minutes", 60},
                  {"h hour hours", 3600},
                  {" utc gmt local iso iso8601 unix hhmmss", 1}};
const Units LENGTHS{{"m meter meters metre metres", 1},
                    {"km kilometer kilometers kilometre kilometres", 1e3},
                    {"cm centimeter centimeters centimetre centimetres", 1e-2},
                    {"mm millimeter millimeters millimetre millimetres", 1e-3},
                    {"ft foot feet", 0.3048}};
const Units ANGLES{{"deg degree degrees \u00B0 dd wgs84", 1},
                   {"degE7 dege7 e7 int", 1e-7},
                   {"rad radian radians", 180 / M_PI}};

/** Each of the first words with each of the second. A dash stands for none. */
std::string
Combine(const char* firsts, const char* seconds)
{
    std::string names;
    for (const std::string& first : SplitWords(firsts))
    {
        for (const std::string& second : SplitWords(seconds))
        {
            names += (first == "-" ? "" : first) + (second == "-" ? "" : second) + " ";
        }
    }
    return names;
}

std::string
NameAxis(const char* axis, const char* others)
{
    constexpr auto PLACES = "vehicle node pos position coord coordinate location person";
    return Combine("-", axis) + Combine(PLACES, axis) + Combine(axis, PLACES) +
           Combine("- pos position", others);
}

/** What a column holds. The earlier name wins, as "node" over an "id" that numbers the rows. */
struct Meaning
{
    std::string names;
    Units units{};
};

const Meaning TIME{"time timesteptime simtime simulationtime simseconds t seconds sec timestamp "
                   "timestep timeboot elapsedtime elapsed flytime flighttime",
                   TIMES};
const Meaning DATE{"timeutc utctime datetimeutc utc datetime unixtime timeunix unixtimestamp unix "
                   "epoch isotime timestamp",
                   TIMES};
const Meaning DAY{"date", TIMES};
const Meaning NODE{Combine("node vehicle veh car drone uav robot agent host device user",
                           "id - number no index name") +
                   "id name sysid systemid personid trackid callsign icao24 mmsi"};
const Meaning X{NameAxis("x", "easting east pe"), LENGTHS};
const Meaning Y{NameAxis("y", "northing north pn"), LENGTHS};
const Meaning LON{Combine("- gps", "lon lng long longitude"), ANGLES};
const Meaning LAT{Combine("- gps", "lat latitude"), ANGLES};
const Meaning HEIGHT{Combine("altitude alt", "- msl amsl abovesealevel agl rel relative") +
                         Combine("absolute abs gps relative rel", "altitude alt") +
                         "heightabovetakeoff elevation ele height up down depth zrel pd",
                     LENGTHS};
const Meaning Z{NameAxis("z", "") + HEIGHT.names + " posup posdown positiondown", LENGTHS};

/** Also in German, French, Dutch, Russian, Chinese, Japanese and Korean. */
constexpr auto LIKE_A_HEIGHT =
    "(^|[^a-z])(alt(?!er)|(z|up|down|ele|elev|a[gs]l|hae)($|[^a-z]))|(msl|alt)($|[^a-z])|altitud|"
    "^[hdu]($|_| ?[(\\[])|(pos|position|^ned|^enu)[._]?[hduz]($|[^a-z])|height|hgt|elevation|depth|"
    "ascent|flight.?level|h(oe|\u00F6|\u00D6)he|hauteur|hoogte|\u044B\u0441\u043E\u0442\u0430|"
    "\u9AD8\u5EA6|\u6A19\u9AD8|\u6D77\u62D4|\uACE0\uB3C4";

/** Its letters and digits, in lower case. */
std::string
Squeeze(std::string_view text)
{
    std::string squeezed = ToLower(text);
    auto isMark = [](signed char c) { return c >= 0 && std::isalnum(c) == 0; };
    squeezed.erase(std::remove_if(squeezed.begin(), squeezed.end(), isMark), squeezed.end());
    return squeezed;
}

bool
Mentions(const std::string& name, const std::string& pattern)
{
    constexpr size_t LONGEST = 100;
    static std::map<std::string, std::regex> known;
    return std::regex_search(ToLower(name.substr(0, LONGEST)),
                             known.try_emplace(pattern, pattern).first->second);
}

/** Rates, errors and other places, which are named like the place itself. */
bool
IsDerived(const std::string& name)
{
    return Mentions(name,
                    "(^|[^e])vel|speed|rate|acc|err|std|var|valid|gyr|mag|quat|orient|"
                    "twist|/s|^home|^target");
}

/** Gives the column this unit, if it is one. */
bool
SetUnit(Column& column, const std::string& unit, const Units& units)
{
    for (const auto& [spellings, scale] : units)
    {
        if (!unit.empty() && IsAmong(unit, spellings))
        {
            column.unit = std::string(spellings).substr(0, std::string(spellings).find(' '));
            column.scale = scale;
            return true;
        }
    }
    return false;
}

/** As "Time (ms)", "time_ms" or "TimeUS". A unit in brackets need not be known: it has scale 0. */
std::optional<Column>
Match(const std::string& name, const std::string& word, const Units& units)
{
    std::string base = name.substr(0, name.find_first_of("(["));
    std::string bracket = name.substr(base.size(), name.find_first_of(")]") - base.size());
    std::string bare = Squeeze(base);
    Column column{0, word, "", 1};
    bool isOneWord = word.size() == 1 && base.size() == bare.size(); // as "th" is
    if (bare + Squeeze(bracket) == word)
    {
        return column;
    }
    if (bare != word && (isOneWord || bare.rfind(word, 0) != 0 ||
                         !SetUnit(column, bare.substr(word.size()), units)))
    {
        return std::nullopt;
    }
    bool isKnown =
        units.empty() || Squeeze(bracket).empty() || SetUnit(column, Squeeze(bracket), units);
    column.scale = isKnown ? column.scale : 0;
    return column;
}

/** The columns with the earliest of these names that any has. */
std::vector<Column>
FindAll(const Words& names, const Meaning& meaning)
{
    std::vector<Column> found;
    Words bare(names.size());
    std::transform(names.begin(), names.end(), bare.begin(), Squeeze);
    for (const std::string& word : SplitWords(meaning.names))
    {
        for (size_t i = 0; i < names.size() && (found.empty() || found[0].word == word); i++)
        {
            auto column =
                bare[i].rfind(word, 0) == 0 ? Match(names[i], word, meaning.units) : std::nullopt;
            if (column)
            {
                found.emplace_back(*column).index = i;
            }
        }
    }
    return found;
}

/** A name that was given without a unit has that of the header. */
std::optional<Column>
Find(const Words& names, const Words& header, const Meaning& meaning)
{
    std::vector<Column> found = FindAll(names, meaning);
    if (found.empty())
    {
        return std::nullopt;
    }
    // Of two for one thing, as "alt" and "alt (m)", that with a unit is clearer. Dates all agree.
    auto stated = std::stable_partition(found.begin(), found.end(), [](auto& each) {
        return !each.unit.empty();
    });
    found.resize(stated == found.begin() + 1 || &meaning == &DATE ? 1 : found.size());
    Column column = found[0];
    std::string name = Quote(names[column.index]);
    require::That(found.size() == 1, "two columns are named " + name + NAMING_HINT);
    require::That(column.scale != 0,
                  "the column " + name + " has an unknown unit; known are s, ms, us, ns, min and " +
                      "h; m, km, cm, mm and ft; deg, degE7 and rad");
    if (column.unit.empty() && column.index < header.size())
    {
        const std::string& own = header[column.index];
        Words parts = SplitWords(own, " _./([])");
        std::vector<Column> known = FindAll({own}, meaning);
        SetUnit(column, parts.size() > 1 ? Squeeze(parts.back()) : "", meaning.units);
        SetUnit(column, known.empty() ? "" : known[0].unit, meaning.units);
    }
    return column;
}

bool
Has(const Words& names, const Meaning& one, const Meaning& other)
{
    return !FindAll(names, one).empty() && !FindAll(names, other).empty();
}

/** Without the name of the message that has the place, as in "GLOBAL_POSITION_INT.lat". */
Words
StripMessage(const Words& names)
{
    for (size_t i = 0; i < names.size() && !Has(names, X, Y) && !Has(names, LAT, LON); i++)
    {
        std::string message = names[i].substr(0, names[i].find_last_of(".:") + 1);
        Words rest{names[i].substr(message.size())};
        if (!message.empty() && (Has(rest, LAT, LAT) || Has(rest, X, X)) && !IsDerived(message))
        {
            Words stripped = names;
            for (std::string& name : stripped)
            {
                name.erase(0, name.rfind(message, 0) == 0 ? message.size() : 0);
            }
            return stripped;
        }
    }
    return names;
}

} // namespace

Columns::Columns(const Words& header, const Words& given, Log& log)
{
    Words own = StripMessage(header);
    Words names = given.empty() ? own : given;
    auto take = [&](const Meaning& meaning) {
        std::optional<Column> column = Find(names, given.empty() ? Words() : own, meaning);
        if (column)
        {
            column->name = (column->index < header.size() ? header : given)[column->index];
            names[column->index].clear();
        }
        return column;
    };
    require::That(IsHeader(names, false),
                  "no columns are named x and y, or lat and lon" + NAMING_HINT);
    hasDegrees = Has(names, LAT, LON) && (log.isOneOfMany || !Has(names, X, Y));
    x = take(hasDegrees ? LON : X);
    y = take(hasDegrees ? LAT : Y);
    z = take(hasDegrees && !FindAll(names, HEIGHT).empty() ? HEIGHT : Z);
    node = take(NODE);
    time = take(TIME);
    date = hasDegrees || log.isOneOfMany || !time ? take(DATE) : std::nullopt;
    day = FindAll(names, DAY).size() == 1 ? take(DAY) : std::nullopt;
    time = time ? time : std::exchange(date ? date : day, std::nullopt);
    hasOthers = given.empty() && names != Words(names.size());
    if (z)
    {
        std::string name = (given.empty() || z->index >= own.size() ? z->word : own[z->index]);
        z->scale *= z->word == "pd" || z->word.find("down") != std::string::npos ? -1 : 1;
        log.heights = Mentions(name, "msl|sea|^abs")      ? Log::Heights::ABOVE_SEA
                      : Mentions(name, "rel|agl|takeoff") ? Log::Heights::ABOVE_GROUND
                                                          : Log::Heights::UNSTATED;
    }
    KnowAutopilots(own, !given.empty(), log);
    if (given.empty())
    {
        require::That(time || node || !hasOthers || log.isOneOfMany,
                      "no column is named time or node" + NAMING_HINT);
        CheckHeights(names);
        log.WarnIf(
            hasDegrees && !FindAll(names, {"ns ew latdir londir hemisphere"}).empty(),
            "has a column of hemispheres, which is not read. South and west need a minus sign.");
    }
}

// PX4 does not say that its timestamps are in microseconds. Like MAVLink, it calls north x, east y
// and down z. ArduPilot's TimeUS and DJI's flyTime count from when the vehicle started.
void
Columns::KnowAutopilots(const Words& header, bool isGiven, Log& log)
{
    static const Meaning px4{"timestampsample timeutcusec utcusec xyvalid deadreckoning"};
    bool isPx4 = time && time->index < header.size() &&
                 Squeeze(header[time->index]) == "timestamp" && !FindAll(header, px4).empty();
    if (isPx4 && time->unit.empty())
    {
        SetUnit(*time, "us", TIMES);
    }
    node = isPx4 && node && node->word == "deviceid" ? std::nullopt : node; // the receiver's
    bool isAutopilots = isPx4 || !FindAll(header, {"timeboot", TIMES}).empty();
    bool isFlight = time && (hasDegrees || y->word == "pn");
    log.countsFromBoot =
        (time && isAutopilots) || (isFlight && (time->unit == "us" || time->word == "flytime"));
    isLocal = log.countsFromBoot && !hasDegrees;
    log.WarnIf(isLocal && log.isOneOfMany,
               "has places from its own origin. All logs are taken to share it.");
    if (isAutopilots && !isGiven && x->word == "x")
    {
        std::swap(x, y);
        z = z && z->word == "z" ? Column{z->index, "down", z->unit, -z->scale, z->name} : z;
    }
}

// `names` are those of the columns that are left.
void
Columns::CheckHeights(const Words& names) const
{
    Words reading(names.size(), "-");
    for (const auto& column : {time, date, day, node, x, y})
    {
        if (column)
        {
            reading[column->index] = column->word;
        }
    }
    auto suggest = [](Words words, size_t index, const std::string& word) {
        words[index] = word;
        std::string list = boost::join(words, ",");
        return "--movementColumns=" + list.substr(0, list.find_last_not_of("-,") + 1);
    };
    std::string choices;
    for (size_t i = 0; i < names.size() && !z; i++)
    {
        if (!names[i].empty() && Mentions(names[i], LIKE_A_HEIGHT) && !IsDerived(names[i]))
        {
            const char* word = Mentions(names[i], "down|(^|[._]|pos)d($|[^a-z])") ? "down" : "z";
            choices += suggest(reading, i, word) + " reads " + Quote(names[i]) + ", ";
        }
    }
    if (z && z->word == "height" && !FindAll(names, {"width length", LENGTHS}).empty())
    {
        choices = suggest(reading, z->index, "z") + " reads 'height', which may be a size, ";
    }
    require::That(choices.empty(),
                  "a column may be the height above the field: " + choices + "and " +
                      suggest(reading, x->index, x->word) + " reads none");
}

bool
IsHeader(const Words& names, bool isComment)
{
    Words bare = StripMessage(names);
    return (Has(bare, X, Y) || Has(bare, LAT, LON)) &&
           (!isComment || Has(bare, TIME, TIME) || Has(bare, DATE, DATE) || Has(bare, NODE, NODE));
}

std::optional<double>
TakeTimeUnit(std::string& number)
{
    size_t end = number.find_last_of("0123456789.") + 1;
    Column column{};
    if (end == number.size() || !SetUnit(column, Squeeze(number.substr(end)), TIMES))
    {
        return std::nullopt;
    }
    number.resize(end);
    return column.scale;
}

} // namespace ns3::hopcast::tracks
