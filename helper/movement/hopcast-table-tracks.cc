// SPDX-License-Identifier: GPL-2.0-only
/* Tables with a sample a row: spreadsheets', loggers', the ONE simulator's, and BonnMotion's. */
#include "hopcast-columns.h"

#include <boost/algorithm/string/classification.hpp>
#include <boost/algorithm/string/split.hpp>

namespace ns3::hopcast::tracks
{

namespace
{

const std::string&
Get(const Words& cells, const std::optional<Column>& column)
{
    static const std::string none;
    return column && column->index < cells.size() ? cells[column->index] : none;
}

bool
IsMissing(const std::string& cell)
{
    return cell.empty() ||
           (cell.back() > '9' && IsAmong(ToLower(cell), "na nan n/a #n/a null none"));
}

class TableReader
{
  public:
    /** `kind` goes before the name of each node. */
    TableReader(Sheet& sheet,
                const Words& header,
                const Words& given,
                Log& log,
                std::string kind = "")
        : m_sheet(sheet),
          m_columns(header, given, log),
          m_log(log),
          m_kind(std::move(kind))
    {
        m_isSumos = m_columns.time && m_columns.time->word == "timesteptime";
        // A logger that never learns the date leaves it at 0.
        constexpr size_t FAR_ROW = 900;
        bool hasDate = false;
        for (size_t row = 0; m_columns.date && row <= FAR_ROW; row = 2 * row + 1)
        {
            std::string cell = Get(sheet.Peek(row), m_columns.date);
            hasDate =
                hasDate || (!IsMissing(cell) && Sheet::Parse(cell).value_or(LATEST_S) >= LATEST_S);
        }
        m_columns.date = hasDate ? m_columns.date : std::nullopt;
    }

    void ReadRow(const Words& cells, size_t line)
    {
        const std::string& x = Get(cells, m_columns.x);
        const std::string& y = Get(cells, m_columns.y);
        const std::string& z = Get(cells, m_columns.z);
        if (m_isSumos)
        {
            m_log.samples.AddStep(ReadTime(cells, *m_columns.time).seconds);
        }
        bool mayLackFix = m_columns.hasDegrees || m_columns.isLocal;
        bool lacksFix = mayLackFix && (IsMissing(x) || IsMissing(y));
        if (!lacksFix && x.empty() && y.empty() && Get(cells, m_columns.node).empty())
        {
            return;
        }
        std::optional<Moment> time = lacksFix ? std::nullopt : ReadClock(cells);
        if (!time)
        {
            m_log.samples.leftOut++;
            return;
        }
        auto read = [this](auto& cell) { return ReadCoordinate(m_sheet.WithPoint(cell)); };
        Vector place = Scale({read(x), read(y), IsMissing(z) ? NAN : read(z)});
        m_log.samples.Add(m_kind + ReadName(cells), *time, place, line);
    }

    void Finish()
    {
        constexpr double SHARE_OF_REPEATS = 0.1; // in a logger's times
        constexpr double YEAR_1980_DAYS = 29221;
        constexpr double YEAR_2100_DAYS = 73051;
        constexpr double HILL_M = 1000; // above it an autopilot's whole numbers may be millimetres
        constexpr double SKY_M = 25000; // and above this any may be feet
        const Columns& columns = m_columns;
        m_log.format = m_isSumos ? "SUMO's table" : "table";
        m_log.samples.presence = m_isSumos ? Samples::Presence::STEPS : Samples::Presence::SPAN;
        bool hasUnits = columns.isLocal || (!columns.x->unit.empty() && !columns.y->unit.empty());
        m_log.units = columns.hasDegrees ? Log::Units::DEGREES
                      : hasUnits         ? Log::Units::LENGTHS
                      : m_isSumos        ? Log::Units::SUMO
                                         : Log::Units::UNSTATED;
        m_log.samples.Sort(columns.hasDegrees ? SHARE_OF_REPEATS : 0,
                           (!columns.node   ? ", and no column is named node"
                            : !columns.time ? ", and no column is named time"
                                            : ", with nodes from " + Quote(columns.node->name)) +
                               NAMING_HINT);
        auto [first, last] = std::tie(m_log.samples.first, m_log.samples.last);
        require::That(first < YEAR_1980_DAYS || last > YEAR_2100_DAYS || last - first >= 1 ||
                          last <= first || !columns.time->unit.empty(),
                      "its times may be a spreadsheet's dates, which count days; format them as "
                      "2024-12-31 23:59:59, or name the column time(s)");
        bool isUnlikely =
            m_log.samples.highest > (m_log.countsFromBoot && m_hasWholeHeights ? HILL_M : SKY_M);
        REFUSE_IF(
            isUnlikely && columns.hasDegrees && columns.z->unit.empty(),
            Quote(columns.z->name) + " reaches " + FormatNumber(m_log.samples.highest) +
                ", and may not be in metres; name its unit, as in alt(m), alt(ft) or alt(mm)");
        m_log.WarnIf(!columns.node && columns.hasOthers && !m_log.countsFromBoot && !columns.date &&
                         !m_log.isOneOfMany,
                     "has no column named node, and is read as one node" + NAMING_HINT);
        Describe();
    }

  private:
    void Describe()
    {
        auto add = [&](const char* meaning, const std::optional<Column>& column, const char* unit) {
            if (column)
            {
                unit = column->unit.empty() ? unit : column->unit.c_str();
                m_log.columns.push_back({meaning, column->name, unit});
            }
        };
        bool hasDegrees = m_columns.hasDegrees;
        add("time",
            m_columns.time,
            m_log.samples.hasDates == true && !m_columns.date ? "date" : "s");
        add("date", m_usesDay ? m_columns.day : m_columns.date, "date");
        add("node", m_columns.node, "");
        add(hasDegrees ? "longitude" : "x", m_columns.x, hasDegrees ? "deg" : "m");
        add(hasDegrees ? "latitude" : "y", m_columns.y, hasDegrees ? "deg" : "m");
        add(m_columns.z && m_columns.z->scale < 0 ? "down" : "z", m_columns.z, "m");
    }

    Moment ReadTime(const Words& cells, const Column& column)
    {
        std::string cell = Get(cells, column);
        if (cell.find(':') == std::string::npos)
        {
            cell = m_sheet.WithPoint(std::move(cell));
            double unit = column.unit.empty() ? 0 : column.scale;
            unit = !cell.empty() && cell.back() > '9' ? TakeTimeUnit(cell).value_or(unit) : unit;
            return ReadMoment(cell, unit);
        }
        std::replace(cell.begin() + static_cast<ptrdiff_t>(cell.find(':')), cell.end(), ',', '.');
        m_usesDay = m_columns.day && cell.find(':') <= 2;
        return ReadMoment(m_usesDay ? Get(cells, m_columns.day) + " " + cell : cell);
    }

    /** A date, which may have whole seconds only, sets the clock whenever the two are far apart. */
    std::optional<Moment> ReadClock(const Words& cells)
    {
        constexpr double FAR_S = 2;
        Moment time = m_columns.time ? ReadTime(cells, *m_columns.time) : ALWAYS;
        if (!m_columns.date || time.isDate)
        {
            return time;
        }
        Moment date =
            IsMissing(Get(cells, m_columns.date)) ? ALWAYS : ReadTime(cells, *m_columns.date);
        double& offset = m_offsets.try_emplace(Get(cells, m_columns.node), NAN).first->second;
        if (date.isDate && !(std::abs(time.seconds + offset - date.seconds) < FAR_S))
        {
            offset = date.seconds - time.seconds;
        }
        return std::isnan(offset) ? std::nullopt
                                  : std::optional(Moment{time.seconds + offset, true});
    }

    /** MAVLink's lat and lon are whole numbers of 1e-7 degrees, and its heights of millimetres. */
    Vector Scale(const Vector& raw)
    {
        constexpr double SMALLEST_SCALED = 1000;
        auto [x, y, z] = std::tie(m_columns.x, m_columns.y, m_columns.z);
        auto isWhole = [](double value) { return !(value > std::floor(value)); };
        if (!m_hasFix && y->word == "lat" && y->unit.empty() && isWhole(raw.x) && isWhole(raw.y) &&
            std::hypot(raw.x, raw.y) > SMALLEST_SCALED)
        {
            x->unit = y->unit = "degE7";
            x->scale = y->scale = 1e-7;
            m_hasMillimetres = z && z->unit.empty();
            z = m_hasMillimetres ? Column{z->index, z->word, "mm", z->scale * 1e-3, z->name} : z;
        }
        m_hasWholeHeights = m_hasWholeHeights && isWhole(raw.z);
        m_hasFix = m_hasFix || raw.x != 0 || raw.y != 0;
        REFUSE_IF(m_hasMillimetres && (x->word != "lon" || !m_hasWholeHeights),
                  "lat is in 1e-7 degrees, but the table is not MAVLink's; name the unit of its "
                  "height, as in alt(m) or alt(cm)");
        Vector place{raw.x * x->scale, raw.y * y->scale, raw.z * (z ? z->scale : 1) + 0.0};
        if (m_columns.hasDegrees)
        {
            CheckDegrees(place);
        }
        return place;
    }

    /** A node's number is the same however it is written. */
    std::string ReadName(const Words& cells)
    {
        if (!m_columns.node)
        {
            return std::to_string(m_columns.time ? 0 : m_log.samples.count);
        }
        const std::string& name = Get(cells, m_columns.node);
        REFUSE_IF(name.empty(), "the node is missing");
        // SUMO names the vehicles of its flow 1 as 1.0, 1.1 and on.
        double number = IsDigits(name) || m_isSumos ? NAN : Sheet::Parse(name).value_or(NAN);
        return number == std::floor(number) ? FormatNumber(number) : name;
    }

    Sheet& m_sheet;
    Columns m_columns;
    Log& m_log;
    std::string m_kind;
    std::unordered_map<std::string, double> m_offsets; //!< from each node's time to its date
    bool m_hasWholeHeights{true};
    bool m_isSumos{false};
    bool m_usesDay{false};
    bool m_hasFix{false};
    bool m_hasMillimetres{false};
};

/** The ONE simulator's first line has the bounds of the time and of two or three coordinates. */
bool
HasBounds(const Words& bounds, const Words& row)
{
    auto isBounded = [&](size_t column) {
        double value = Sheet::Parse(row[column]).value_or(NAN);
        return Sheet::Parse(bounds[column]) <= value + 1 &&
               Sheet::Parse(bounds[column + 1]) >= value - 1;
    };
    return (bounds.size() == 6 || bounds.size() == 8) && (row.size() == 4 || row.size() == 5) &&
           isBounded(0) && isBounded(2);
}

/** SUMO's table has the columns of persons beside those of vehicles. */
void
ReadTable(Sheet& sheet, const std::string& reading, Log& log)
{
    Words header = sheet.GetHeader() ? sheet.GetHeader()->names : Words();
    Words given;
    boost::split(given, reading, boost::is_any_of(","));
    given.resize(reading.empty() ? 0 : given.size());
    std::vector<TableReader> readers;
    auto open = [&] { readers.emplace_back(sheet, header, given, log); };
    reading.empty() ? AtLine(sheet.GetHeader()->line, open) : open();
    auto has = [&](const char* name) { return std::count(header.begin(), header.end(), name) > 0; };
    if (reading.empty() && has("timestep_time") && has("vehicle_id") && has("person_id"))
    {
        auto isVehicles = [](const std::string& name) { return name.rfind("vehicle_", 0) == 0; };
        std::replace_if(header.begin(), header.end(), isVehicles, "");
        readers.emplace_back(sheet, header, given, log, std::string{PERSON});
    }
    sheet.ForEachRow([&](const Words& cells, size_t line) {
        std::for_each(readers.begin(), readers.end(), [&](auto& each) {
            each.ReadRow(cells, line);
        });
    });
    sheet.CheckMarks();
    readers[0].Finish();
}

} // namespace

void
ReadRows(TextFile& file, const MovementOptions& options, Log& log)
{
    Sheet sheet(file, IsHeader);
    const std::optional<Sheet::Header>& header = sheet.GetHeader();
    Words first = sheet.Peek(0);
    bool hasRows = !file.GetHead().empty() && !IsComment(file.GetHead().back().text);
    require::That(header || !first.empty() || !hasRows,
                  "has no row with a time and a place, or no header that names its columns");
    bool isStation =
        log.isOneOfMany && header && sheet.Peek(1).empty() && IsHeader(header->names, false);
    std::string reading = isStation ? "" : options.columns;
    reading = reading.empty() && sheet.HasBrackets() ? "node,time,x,y,z" : reading;
    bool hasBounds = !header && HasBounds(first, sheet.Peek(1));
    // BonnMotion's own format may have a remark such as "# time x y".
    bool isRemark =
        header && header->isComment && first.size() == 3 && Sheet::Parse(first[0]) == 0.0;
    if (ToLower(Trim(reading)) == BONNMOTION || (reading.empty() && (!header || isRemark)))
    {
        BonnMotionFit fit(file, sheet);
        reading = reading.empty() ? GuessReading(sheet, fit, hasBounds) : BONNMOTION;
        if (reading == BONNMOTION)
        {
            return ReadBonnMotion(sheet, fit, options.radios, log);
        }
    }
    first.resize(4);
    bool isPandas = !options.columns.empty() && !header && first == Words{"0", "1", "2", "3"};
    if (hasBounds || isPandas) // which numbers columns that have no names
    {
        sheet.SkipRow();
    }
    ReadTable(sheet, reading, log);
}

} // namespace ns3::hopcast::tracks
