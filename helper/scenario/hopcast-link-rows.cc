// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-link-rows.h"

#include "hopcast-named-column.h"

#include <array>
#include <cmath>
#include <unordered_map>

namespace ns3::hopcast
{

namespace
{

constexpr double PERCENT = 100;
constexpr double MOST_FRAMES = 1e15;
constexpr size_t MOST_NODES = 100000;

enum Meaning
{
    FROM,
    TO,
    DELIVERY,
    SENT,
    RECEIVED,
    TIME,
    MEANING_COUNT
};

/** The first of each is the manual's, and wins over the others. */
constexpr const char* NAMES[MEANING_COUNT] = {
    "from source src sender transmitter tx",
    "to target destination dst dest receiver rx",
    "delivery deliveryratio pdr prr probability quality",
    "sent",
    "received",
    "time t timestamp seconds date datetime",
};

using Columns = std::array<std::optional<NamedColumn>, MEANING_COUNT>;

std::optional<NamedColumn>
FindColumn(const Words& header, Meaning meaning)
{
    constexpr const char* UNITS = "% percent pct ratio share id node s sec seconds ms us ns min h";
    return FindNamedColumn(header, NAMES[meaning], UNITS);
}

bool
IsHeader(const Words& names, bool)
{
    return FindColumn(names, FROM) && FindColumn(names, TO);
}

Columns
FindColumns(const Sheet& sheet)
{
    constexpr size_t PLAIN_WIDTH = 3;
    const std::string advice = "name the columns from, to and delivery, and perhaps time";
    const std::optional<Sheet::Header>& header = sheet.GetHeader();
    if (!header)
    {
        require::That(sheet.Peek(0).size() == PLAIN_WIDTH, "it has no header; " + advice);
        return {NamedColumn{0, ""}, NamedColumn{1, ""}, NamedColumn{2, ""}};
    }
    Columns columns;
    for (int meaning = 0; meaning < MEANING_COUNT; meaning++)
    {
        columns[meaning] = FindColumn(header->names, static_cast<Meaning>(meaning));
    }
    AtLine(header->line, [&] {
        bool hasShare = columns[DELIVERY] || (columns[SENT] && columns[RECEIVED]);
        const char* missing = !columns[FROM] ? "from" : !columns[TO] ? "to" : "delivery";
        require::That(columns[FROM] && columns[TO] && hasShare,
                      Compose("the header has no column '", missing, "'; ", advice));
    });
    return columns;
}

/** Reads one row after another. */
class RowReader
{
  public:
    RowReader(Sheet& sheet, Words& names)
        : m_sheet(sheet),
          m_columns(FindColumns(sheet)),
          m_names(names)
    {
    }

    LinkRows::Row Read(const Words& cells, size_t line)
    {
        m_cells = &cells;
        LinkRows::Row row{ReadNode(FROM), ReadNode(TO), 0, 0, 0, line};
        row.seconds = m_columns[TIME] ? ReadTime() : 0;
        if (m_columns[DELIVERY])
        {
            row.delivery = ReadShare();
            return row;
        }
        row.sent = ReadNumber(Get(SENT), "a number of frames sent", 0, MOST_FRAMES);
        double received = ReadNumber(Get(RECEIVED), "a number of frames received", 0, row.sent);
        row.delivery = row.sent > 0 ? received / row.sent : 0;
        return row;
    }

    bool HasDates() const
    {
        return m_hasDates.value_or(false);
    }

  private:
    const std::string& Get(Meaning meaning) const
    {
        size_t index = m_columns[meaning]->index;
        if (index >= m_cells->size() || (*m_cells)[index].empty())
        {
            throw std::invalid_argument("the row has nothing under '" +
                                        SplitWords(NAMES[meaning])[0] + "'");
        }
        return (*m_cells)[index];
    }

    uint32_t ReadNode(Meaning end)
    {
        std::string name = ReadNodeName(Get(end));
        auto [known, isNew] = m_indexes.emplace(name, m_names.size());
        if (isNew)
        {
            m_names.push_back(name);
            require::That(m_names.size() <= MOST_NODES,
                          Compose("there are more than ", MOST_NODES, " nodes"));
        }
        return known->second;
    }

    double ReadShare()
    {
        std::string cell = Get(DELIVERY);
        bool hasSign = cell.back() == '%';
        cell = m_sheet.WithPoint(std::string(Trim(cell.substr(0, cell.size() - hasSign))));
        if (hasSign || IsAmong(m_columns[DELIVERY]->unit, "% percent pct"))
        {
            return ReadNumber(cell, "a percentage", 0, PERCENT) / PERCENT;
        }
        if (std::optional<double> number = ParseNumber(cell); number > 1.0)
        {
            throw std::invalid_argument(Quote(cell) +
                                        " is not a delivery from 0 to 1; for "
                                        "percentages name the column 'delivery (%)', and for "
                                        "counts give the columns 'sent' and 'received'");
        }
        return ReadNumber(cell, "a delivery", 0, 1);
    }

    double ReadTime()
    {
        Moment moment = ReadTimeCell(m_sheet, Get(TIME), m_columns[TIME]->unit);
        m_hasDates = m_hasDates.value_or(moment.isDate);
        require::That(m_hasDates == moment.isDate, "some times are dates, and others are not");
        return moment.seconds;
    }

    Sheet& m_sheet;
    Columns m_columns;
    Words& m_names;
    std::unordered_map<std::string, uint32_t> m_indexes;
    const Words* m_cells{nullptr};
    std::optional<bool> m_hasDates;
};

} // namespace

LinkRows::LinkRows(TextFile& file)
{
    Sheet sheet(file, IsHeader);
    require::That(!sheet.Peek(0).empty(),
                  "it has no rows with numbers under a header with from, to and delivery");
    RowReader reader(sheet, names);
    double earliest = INFINITY;
    sheet.ForEachRow([&](const Words& cells, size_t line) {
        rows.push_back(reader.Read(cells, line));
        earliest = std::min(earliest, rows.back().seconds);
    });
    for (Row& row : rows)
    {
        row.seconds -= reader.HasDates() ? earliest : 0;
    }
}

} // namespace ns3::hopcast
