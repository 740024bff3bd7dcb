// SPDX-License-Identifier: GPL-2.0-only
/* Reads a table of flows. */
#include "hopcast-named-column.h"
#include "hopcast-traffic-helper.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace ns3::hopcast
{

namespace
{

constexpr size_t MOST_FLOWS = 100000;
constexpr double LOWEST_RATE = 1e-6;
constexpr double HIGHEST_RATE = 1e5;
constexpr double MOST_PACKETS = 1e15;

enum Meaning
{
    SOURCE,
    DESTINATION,
    RATE,
    SIZE,
    START,
    STOP,
    PACKETS,
    TRAFFIC,
    MEANING_COUNT
};

struct Spelling
{
    const char* names; //!< the first is the manual's
    const char* units;
};

constexpr const char* TIME_UNITS = "time s sec seconds ms us ns min h";
constexpr Spelling SPELLINGS[MEANING_COUNT] = {
    {"source from src sender", "id node"},
    {"destination to dst dest target receiver", "id node"},
    {"rate", "packets frames pps fps hz per 1 s sec second"},
    {"size packetsize", "b byte bytes"},
    {"start starttime begin", TIME_UNITS},
    {"stop stoptime end endtime", TIME_UNITS},
    {"packets", ""},
    {"traffic", ""},
};
/** The words of columns that are not read. pandas calls an index "Unnamed: 0". */
constexpr const char* NOTES = "flow no number id name label index unnamed note notes comment "
                              "comments remark remarks description";
constexpr const char* ADVICE = "name the columns source and destination, and any of rate "
                               "(packets/s), size (bytes), start, stop, packets, traffic and note";

using Columns = std::array<std::optional<NamedColumn>, MEANING_COUNT>;

std::optional<NamedColumn>
FindColumn(const Words& header, Meaning meaning)
{
    const auto& [names, units] = SPELLINGS[meaning];
    std::optional<NamedColumn> column = FindNamedColumn(header, names, units);
    return column && (column->unit.empty() || IsAmong(column->unit, units)) ? column : std::nullopt;
}

bool
IsHeader(const Words& names, bool)
{
    return FindColumn(names, SOURCE) && FindColumn(names, DESTINATION);
}

// A column that was misspelt, or has another unit, must not leave its flows at the default.
Columns
FindColumns(Words names)
{
    Columns columns;
    for (int meaning = 0; meaning < MEANING_COUNT; meaning++)
    {
        columns[meaning] = FindColumn(names, static_cast<Meaning>(meaning));
        if (const std::optional<NamedColumn>& column = columns[meaning])
        {
            names[column->index].clear();
        }
    }
    for (const std::string& name : names)
    {
        Words words = SplitWords(ToLower(name), " _-.:#");
        require::That(std::all_of(words.begin(),
                                  words.end(),
                                  [](const std::string& word) {
                                      return IsAmong(word, NOTES) || IsDigits(word);
                                  }),
                      Compose("the column ", Quote(name), " is unknown or comes twice; ", ADVICE));
    }
    require::That(columns[SOURCE] && columns[DESTINATION],
                  Compose("the header lacks an end of the flows; ", ADVICE));
    return columns;
}

uint32_t
ReadNodeNumber(const std::string& name)
{
    REFUSE_IF(!IsDigits(name), "allowed: a whole number");
    return ReadNumber(name, "a node's number", 0, UINT32_MAX);
}

/** Reads one row after another. */
class RowReader
{
  public:
    RowReader(Sheet& sheet, const Columns& columns, NodeFinder findNode)
        : m_sheet(sheet),
          m_columns(columns),
          m_findNode(findNode ? std::move(findNode) : ReadNodeNumber)
    {
    }

    FlowRow Read(const Words& cells)
    {
        m_cells = &cells;
        FlowRow row{{ReadNode(SOURCE), ReadNode(DESTINATION)}};
        REFUSE_IF(row.ends.source == row.ends.destination, "a flow must join two different nodes");
        if (std::string cell = Get(RATE); !cell.empty())
        {
            row.rate = ReadNumber(m_sheet.WithPoint(cell), "a rate", LOWEST_RATE, HIGHEST_RATE);
        }
        if (std::string cell = Get(TRAFFIC); !cell.empty())
        {
            row.model = require::OneOf(TrafficHelper::GetModels(), ToLower(cell), "traffic");
        }
        row.size = ReadCount(SIZE, "a size", 1, TrafficHelper::LARGEST_SIZE);
        row.packetCount = ReadCount(PACKETS, "a number of packets", 0, MOST_PACKETS);
        row.start = ReadTime(START);
        row.stop = ReadTime(STOP);
        REFUSE_IF(row.stop && *row.stop <= row.start.value_or(Time()),
                  "a flow must stop after it starts");
        return row;
    }

  private:
    /** Empty where the table or the row has nothing. */
    std::string Get(Meaning meaning) const
    {
        const std::optional<NamedColumn>& column = m_columns[meaning];
        return column && column->index < m_cells->size() ? (*m_cells)[column->index] : "";
    }

    uint32_t ReadNode(Meaning end) const
    {
        std::string name = ReadNodeName(Get(end));
        const char* what = end == SOURCE ? "source" : "destination";
        REFUSE_IF(name.empty(), Compose("the row has no ", what));
        try
        {
            return m_findNode(name);
        }
        catch (const std::invalid_argument& error)
        {
            throw std::invalid_argument(
                Compose("the ", what, " ", Quote(name), ": ", error.what()));
        }
    }

    std::optional<uint64_t> ReadCount(Meaning meaning, const char* what, double min, double max)
    {
        std::string cell = Get(meaning);
        if (cell.empty())
        {
            return std::nullopt;
        }
        double count = ReadNumber(m_sheet.WithPoint(cell), what, min, max);
        REFUSE_IF(count != std::floor(count), Quote(cell) + " is not a whole number");
        return static_cast<uint64_t>(count);
    }

    std::optional<Time> ReadTime(Meaning meaning)
    {
        std::string cell = Get(meaning);
        if (cell.empty())
        {
            return std::nullopt;
        }
        Moment moment = ReadTimeCell(m_sheet, cell, m_columns[meaning]->unit);
        REFUSE_IF(moment.isDate,
                  Quote(cell) + " is a date; write the seconds since the traffic's start");
        return Seconds(moment.seconds);
    }

    Sheet& m_sheet;
    Columns m_columns;
    NodeFinder m_findNode;
    const Words* m_cells{nullptr};
};

} // namespace

std::vector<FlowRow>
ReadFlowTable(const std::string& path, const NodeFinder& findNode)
{
    std::vector<FlowRow> rows;
    ReadTextFile(path, [&](TextFile& file) {
        Sheet sheet(file, IsHeader);
        const std::optional<Sheet::Header>& header = sheet.GetHeader();
        require::That(header && !sheet.Peek(0).empty(),
                      Compose("it needs a header, and a number in its first row; ", ADVICE));
        RowReader reader(sheet,
                         AtLine(header->line, [&] { return FindColumns(header->names); }),
                         findNode);
        sheet.ForEachRow([&](const Words& cells, size_t) {
            rows.push_back(reader.Read(cells));
            REFUSE_IF(rows.size() > MOST_FLOWS, Compose("it has more than ", MOST_FLOWS, " flows"));
        });
        sheet.CheckMarks();
    });
    return rows;
}

} // namespace ns3::hopcast
