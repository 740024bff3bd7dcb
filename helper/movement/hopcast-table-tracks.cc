// SPDX-License-Identifier: GPL-2.0-only
/* Tables with a sample a row: spreadsheets' and scripts', the ONE simulator's, and BonnMotion's. */
#include "hopcast-columns.h"
#include "hopcast-samples.h"

#include "ns3/hopcast-text.h"

#include <algorithm>
#include <boost/algorithm/string/classification.hpp>
#include <boost/algorithm/string/join.hpp>
#include <boost/algorithm/string/split.hpp>
#include <cmath>
#include <set>

namespace ns3::hopcast
{

using namespace tracks;

namespace
{

/** A header is looked for among so many lines before the data. */
constexpr size_t MOST_HEAD_LINES = 1000;

struct Layout
{
    Words names;      //!< empty for BonnMotion's own format
    size_t firstLine; //!< of the data
    std::optional<size_t> headerLine{};
};

Words
SplitNames(const std::string& list)
{
    Words names;
    return ToLower(Trim(list)) == BONNMOTION ? names
                                             : boost::split(names, list, boost::is_any_of(","));
}

/** A row of words alone under the names holds their units. */
void
TakeUnits(const Sheet& sheet, size_t data, Layout& layout)
{
    size_t line = layout.firstLine;
    Words units = line < data && !sheet.IsComment(line) ? sheet.GetCells(line) : Words();
    if (!units.empty() && units.size() <= layout.names.size() &&
        std::none_of(units.begin(), units.end(), Sheet::Parse))
    {
        for (size_t i = 0; i < units.size(); i++)
        {
            bool isUnit = units[i].find_first_not_of('-') != std::string::npos;
            layout.names[i] += isUnit ? " (" + units[i] + ")" : "";
        }
        layout.firstLine++;
    }
}

/** Its names, if the line is the header of rows of this width. */
Words
ReadHeader(const Sheet& sheet, size_t line, size_t width)
{
    Words names = JoinUnits(sheet.GetCells(line));
    if (sheet.IsComment(line)) // which may mention x and y, but hardly with a word for each column
    {
        names = names.size() == width && IsHeader(names) ? names : JoinUnits(sheet.GetRemark(line));
        return names.size() == width && IsHeader(names) && HasTimeOrNode(names) ? names : Words();
    }
    if (sheet.IsSpaced() && names.size() + 1 == width) // R and pandas name no row's label
    {
        names.insert(names.begin(), "");
    }
    return IsHeader(names) ? names : Words();
}

/** The nearest above the data or, failing that, a row of other words that is as wide. */
std::optional<Layout>
FindHeader(const Sheet& sheet, size_t data)
{
    bool hasData = data < sheet.GetLineCount();
    size_t width = hasData ? sheet.GetCells(data).size() : 0;
    size_t end = hasData ? data : std::min(data, MOST_HEAD_LINES);
    std::optional<Layout> unknown;
    for (size_t line = end; line > 0 && end - line < MOST_HEAD_LINES;)
    {
        if (Words names = ReadHeader(sheet, --line, width); !names.empty())
        {
            Layout layout{names, line + 1, line};
            TakeUnits(sheet, data, layout);
            return layout;
        }
        Words words = sheet.IsComment(line) ? Words() : JoinUnits(sheet.GetCells(line));
        if (!unknown && hasData && words.size() == width)
        {
            unknown = Layout{words, line + 1, line};
        }
    }
    return unknown;
}

/** The ONE simulator's first line has the bounds of the time and of two or three coordinates. */
std::optional<Layout>
FindBounds(const Sheet& sheet, size_t data)
{
    size_t next = sheet.FindData(data + 1);
    Words bounds = sheet.GetCells(data);
    Words row = next < sheet.GetLineCount() ? sheet.GetCells(next) : Words();
    auto isBounded = [&](size_t column, size_t least) {
        double value = Sheet::Parse(row[column]).value_or(NAN);
        return Sheet::Parse(bounds[least]) <= value + 1 &&
               Sheet::Parse(bounds[least + 1]) >= value - 1;
    };
    if ((bounds.size() != 6 && bounds.size() != 8) || (row.size() != 4 && row.size() != 5) ||
        !isBounded(0, 0) || !isBounded(2, 2))
    {
        return std::nullopt;
    }
    bool hasZ = bounds.size() == 8 && row.size() == 5;
    return Layout{SplitNames(hasZ ? "time,node,x,y,z" : "time,node,x,y"), next};
}

bool
HasEvenRows(const Sheet& sheet, size_t data)
{
    std::set<size_t> widths;
    sheet.ForEachRow(data, [&](const Words& cells, size_t) { widths.insert(cells.size()); });
    return widths.size() == 1;
}

Layout
GuessLayout(const Sheet& sheet, size_t data)
{
    Words readings = GuessReadings(sheet, data);
    if (readings.empty())
    {
        throw std::invalid_argument(": has no header, and its rows do not show which column is "
                                    "which" +
                                    NAMING_HINT);
    }
    if (readings.size() > 1)
    {
        throw std::invalid_argument(": has no header, and can be read as " +
                                    boost::join(readings, " or as ") + "; choose as in " +
                                    COLUMNS_OPTION + "=" + readings.front());
    }
    Layout layout{SplitNames(readings.front()), data};
    if (layout.names.empty() && !FitBonnMotion(sheet, data).startsAtZero &&
        HasEvenRows(sheet, data))
    {
        throw std::invalid_argument(": has no header, and may be BonnMotion's, though not all rows "
                                    "begin at the time 0; confirm that with " +
                                    COLUMNS_OPTION + "=" + BONNMOTION + ", or" +
                                    NAMING_HINT.substr(1));
    }
    return layout;
}

bool
IsTypicalOfBonnMotion(const Sheet& sheet, size_t data)
{
    BonnMotionFit fit = FitBonnMotion(sheet, data);
    return fit.fits && fit.startsAtZero;
}

Layout
FindLayout(const Sheet& sheet, const Lines& lines, const std::string& named)
{
    size_t data = sheet.FindData();
    std::optional<Layout> header = sheet.HasBrackets() ? std::nullopt : FindHeader(sheet, data);
    if (data == lines.size())
    {
        Layout layout = header.value_or(Layout{{}, named.empty() ? data : 0});
        layout.names = named.empty() ? layout.names : SplitNames(named);
        return layout;
    }
    std::optional<Layout> bounds = header ? std::nullopt : FindBounds(sheet, data);
    if (!named.empty())
    {
        Words names = SplitNames(named);
        Words first = sheet.GetCells(data);
        bool isCounting = first.size() > 3 && first[0] == "0" && first[1] == "1" &&
                          first[2] == "2" &&
                          first[3] == "3"; // pandas' header for columns without names
        return {header && !names.empty() ? Rename(header->names, names) : names,
                bounds && !names.empty() ? bounds->firstLine : data + (isCounting ? 1 : 0)};
    }
    if (sheet.HasBrackets())
    {
        return {SplitNames("node,time,x,y,z"), data};
    }
    // BonnMotion's own format may have a remark such as "# time x y", or the mark #3D.
    bool isRemark = header && sheet.IsComment(*header->headerLine) && !HasNode(header->names);
    bool isMarked =
        std::any_of(lines.begin(), lines.begin() + static_cast<ptrdiff_t>(data), IsMarkOf3d);
    if ((isRemark || bounds || (isMarked && !header)) && IsTypicalOfBonnMotion(sheet, data))
    {
        return {{}, data};
    }
    return header ? *header : bounds ? *bounds : GuessLayout(sheet, data);
}

class TableReader
{
  public:
    TableReader(Sheet& sheet, const Layout& layout)
        : m_sheet(sheet),
          m_layout(layout),
          m_columns(layout.names),
          m_header(layout.headerLine ? sheet.GetCells(*layout.headerLine) : Words())
    {
        if (!m_columns.time && !m_columns.node && m_columns.otherCount > 0)
        {
            throw std::invalid_argument("no column is named time or node" + NAMING_HINT);
        }
    }

    Movement Read(MovementOptions::Radios radios)
    {
        m_sheet.ForEachRow(m_layout.firstLine, [this](const Words& cells, size_t line) {
            if (cells != m_header) // joined files have several
            {
                ReadRow(cells, line);
            }
        });
        m_sheet.CheckCommas();
        Movement movement = m_samples.Finish(
            m_columns.isSumos ? Samples::Presence::STEPS : Samples::Presence::SPAN,
            (!m_columns.node   ? ", and no column is named node"
             : !m_columns.time ? ", and no column is named time"
                               : ", with nodes from the column " + GetNodeColumn()) +
                NAMING_HINT);
        if (m_columns.x->hasUnit && m_columns.y->hasUnit)
        {
            movement.units = Movement::Units::LENGTHS;
        }
        AddWarnings(movement, radios);
        return movement;
    }

  private:
    std::string GetNodeColumn() const
    {
        return m_columns.node ? Quote(m_layout.names[m_columns.node->index]) : "";
    }

    void AddWarnings(Movement& movement, MovementOptions::Radios radios) const
    {
        if (!m_columns.node && m_columns.otherCount > 0 && m_layout.headerLine)
        {
            movement.warnings.push_back("has no column named node, and is read as one node" +
                                        NAMING_HINT);
        }
        if (m_columns.isSumos && std::count(m_header.begin(), m_header.end(), "person_id") > 0)
        {
            movement.warnings.push_back(PERSONS_LEFT_OUT);
        }
        auto isSwitched = [](const Track& track) { return !track.switches.empty(); };
        auto first = std::find_if(movement.tracks.begin(), movement.tracks.end(), isSwitched);
        if (first != movement.tracks.end() && !m_columns.isSumos &&
            radios == MovementOptions::Radios::AUTO)
        {
            auto count = std::count_if(first, movement.tracks.end(), isSwitched);
            movement.warnings.push_back(
                Compose("has samples of ", count, " of its nodes for a part of its time only") +
                ", the first being " + Quote(first->name) + " in the column " + GetNodeColumn() +
                ". Their radios are off for the rest. --movementRadios=trace confirms that, and "
                "--movementRadios=always keeps them on.");
        }
    }

    static const std::string& Get(const Words& cells, const std::optional<Column>& column)
    {
        static const std::string none;
        return column && column->index < cells.size() ? cells[column->index] : none;
    }

    double ReadSeconds(const std::string& cell)
    {
        std::string number = m_sheet.WithPoint(cell);
        size_t end = number.find_last_of("0123456789.") + 1;
        std::optional<double> unit = GetSeconds(std::string(Trim(number.substr(end))));
        double scale = unit.value_or(m_columns.time->scale);
        return scale == 1
                   ? ReadClock(unit ? number.substr(0, end) : number)
                   : scale * ReadNumber(number.substr(0, end), "a time", 0, LATEST_S / scale);
    }

    double ReadMetres(const Words& cells, const std::optional<Column>& column)
    {
        return column->scale * ReadCoordinate(m_sheet.WithPoint(Get(cells, column)));
    }

    /** A node's number is the same however it is written. */
    std::string ReadName(const Words& cells)
    {
        if (!m_columns.node)
        {
            return std::to_string(m_columns.time ? 0 : m_rows++);
        }
        const std::string& name = Get(cells, m_columns.node);
        if (name.empty())
        {
            throw std::invalid_argument("the node is missing");
        }
        // SUMO names the vehicles of its flow 1 as 1.0, 1.1 and on.
        std::optional<double> number =
            IsDigits(name) || m_columns.isSumos ? std::nullopt : Sheet::Parse(name);
        return number && *number == std::floor(*number) ? FormatNumber(*number) : name;
    }

    void ReadRow(const Words& cells, size_t line)
    {
        size_t width = m_layout.names.size();
        if (m_layout.headerLine &&
            (m_sheet.IsSpaced() ? cells.size() != width : cells.size() > width))
        {
            throw std::invalid_argument(
                Compose("the row has ", cells.size(), " cells, and the header ", width, " names"));
        }
        double seconds = m_columns.time ? ReadSeconds(Get(cells, m_columns.time)) : 0;
        if (Get(cells, m_columns.node).empty() && Get(cells, m_columns.x).empty() &&
            Get(cells, m_columns.y).empty())
        {
            m_samples.AddStep(seconds);
            return;
        }
        const std::string& z = Get(cells, m_columns.z);
        Vector place{ReadMetres(cells, m_columns.x),
                     ReadMetres(cells, m_columns.y),
                     z.empty() || z == "NA" ? 0 : ReadMetres(cells, m_columns.z)};
        m_samples.Add(ReadName(cells), seconds, place, line);
    }

    Sheet& m_sheet;
    const Layout& m_layout;
    Columns m_columns;
    Words m_header;
    Samples m_samples;
    size_t m_rows{0};
};

} // namespace

Movement
ReadRows(const Lines& lines, const MovementOptions& options)
{
    Sheet sheet(lines);
    Layout layout = FindLayout(sheet, lines, options.columns);
    if (layout.names.empty())
    {
        Movement movement = ReadBonnMotion(sheet, lines, layout.firstLine, options.radios);
        if (movement.tracks.empty() && std::any_of(lines.begin(), lines.end(), [](auto& line) {
                return IsDigits(Trim(line).substr(0, 1));
            }))
        {
            throw std::invalid_argument(": has no row with a time and a place" + NAMING_HINT);
        }
        return movement;
    }
    auto open = [&] { return TableReader(sheet, layout); };
    auto openNamed = [&] {
        try
        {
            return open();
        }
        catch (const std::invalid_argument& error)
        {
            throw std::invalid_argument(": " + COLUMNS_OPTION + "=" + options.columns + ": " +
                                        error.what());
        }
    };
    return (layout.headerLine ? AtLine(*layout.headerLine, open) : openNamed())
        .Read(options.radios);
}

} // namespace ns3::hopcast
