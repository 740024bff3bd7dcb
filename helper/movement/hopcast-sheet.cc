// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-sheet.h"

#include <csv.h>
#include <set>

namespace ns3::hopcast
{

namespace
{

constexpr char BRACKETS = '('; //!< as a separator: blanks, brackets and commas
constexpr size_t USUAL_WIDTH = 8;

size_t
CountNumbers(const Words& cells)
{
    return std::count_if(cells.begin(), cells.end(), Sheet::Parse);
}

/** A row of numbers, and no title. */
bool
IsData(const Words& cells)
{
    constexpr size_t FEWEST = 3;
    bool hasClock = std::any_of(cells.begin(), cells.end(), [](const std::string& cell) {
        return std::count(cell.begin(), cell.end(), ':') >= 2;
    });
    return CountNumbers(cells) + (hasClock || cells.size() == FEWEST ? 1 : 0) >= FEWEST;
}

/** A unit that stands apart from its name, as in "x (m)" split at blanks, joins it. */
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

} // namespace

Sheet::Sheet(TextFile& file, const IsHeader& isHeader)
    : m_file(file),
      m_head(file.GetHead())
{
    ChooseSeparator();
    auto isRow = [this](auto& line) { return !IsComment(line.text) && IsData(Split(line.text)); };
    m_first = std::find_if(m_head.begin(), m_head.end(), isRow) - m_head.begin();
    FindHeader(isHeader);
}

Words
Sheet::Split(std::string_view line, bool* isOpen) const
{
    struct Row
    {
        bool isSpaced;
        bool isOpen{true};
        Words cells{};
    } row{m_separator == ' ' || HasBrackets()};

    std::string text;
    if (row.isSpaced)
    {
        text = line.substr(0, line.substr(0, line.find('#')).find_last_not_of("; \t") + 1);
        auto isBlank = [this](char c) {
            return c == '\t' || (HasBrackets() && (c == '(' || c == ',' || c == ')'));
        };
        std::replace_if(text.begin(), text.end(), isBlank, ' ');
        line = text;
    }
    auto addCell = [](void* cell, size_t size, void* to) {
        if (auto* row = static_cast<Row*>(to); cell || !row->isSpaced)
        {
            row->cells.emplace_back(Trim({static_cast<char*>(cell), size}));
        }
    };
    auto endRow = [](int, void* to) { static_cast<Row*>(to)->isOpen = false; };
    bool hasSingleQuotes = line.find('\'') != std::string::npos &&
                           line.find('"') == std::string::npos &&
                           std::count(line.begin(), line.end(), '\'') % 2 == 0;
    csv_parser parser{};
    csv_init(&parser, CSV_EMPTY_IS_NULL | CSV_REPALL_NL);
    csv_set_delim(&parser, row.isSpaced ? ' ' : m_separator);
    csv_set_quote(&parser, hasSingleQuotes ? '\'' : '"');
    row.cells.reserve(USUAL_WIDTH);
    csv_parse(&parser, line.data(), line.size(), addCell, endRow, &row);
    csv_parse(&parser, "\n", 1, addCell, endRow, &row);
    csv_free(&parser);
    while (!row.cells.empty() && row.cells.back().empty())
    {
        row.cells.pop_back();
    }
    if (isOpen)
    {
        *isOpen = row.isOpen;
    }
    return std::move(row.cells);
}

// The one that yields the most numbers. But tabs that only line columns up leave rows of different
// widths, and blanks also cut numbers out of names, as from "bus 7".
void
Sheet::ChooseSeparator()
{
    constexpr size_t LINES = 100;
    constexpr size_t LETTERS = 4096;
    Words sample;
    for (auto line = m_head.rbegin(); line != m_head.rend() && sample.size() < LINES; ++line)
    {
        sample.insert(sample.end(), IsComment(line->text) ? 0 : 1, line->text.substr(0, LETTERS));
    }
    char best = ' ';
    size_t most = 0;
    for (char separator : {';', '\t', ',', '|', ' ', BRACKETS})
    {
        m_separator = separator;
        size_t numbers = 0;
        size_t others = 0;
        std::set<ptrdiff_t> tabs;
        for (const std::string& line : sample)
        {
            bool lacksBrackets = line.find(" (") >= line.find(',') || Trim(line).back() != ')';
            Words cells = HasBrackets() && lacksBrackets ? Words() : Split(line);
            size_t count = CountNumbers(cells);
            numbers += count;
            if (IsData(cells))
            {
                others += cells.size() - count;
                tabs.insert(std::count(line.begin(), line.end(), '\t'));
            }
        }
        bool isRagged = separator == '\t' && tabs.size() > 1;
        if (numbers > most && !isRagged && !(separator == ' ' && best == '\t' && others > 0))
        {
            best = separator;
            most = numbers;
        }
    }
    m_separator = best;
}

// A comment may mention the names, but hardly with a word for each column.
Words
Sheet::ReadNames(const std::string& line, size_t width, const IsHeader& isHeader) const
{
    if (IsComment(line))
    {
        std::string text = line.substr(std::min(line.find_first_not_of("#% \t\""), line.size()));
        Words names = JoinUnits(Split(text));
        if (names.size() != width || !isHeader(names, true))
        {
            names = JoinUnits(SplitWords(text.substr(text.find(':') + 1), " \t,;|<>\""));
        }
        return names.size() == width ? names : Words();
    }
    Words names = JoinUnits(Split(line));
    bool lacksLabel = m_separator == ' ' && names.size() + 1 == width; // as from R and pandas
    names.insert(names.begin(), lacksLabel && isHeader(names, false) ? 1 : 0, "");
    return names;
}

void
Sheet::FindHeader(const IsHeader& isHeader)
{
    size_t width = Peek(0).size();
    for (size_t i = m_first; i-- > 0 && !HasBrackets();)
    {
        const auto& [number, line] = m_head[i];
        Header header{number, ReadNames(line, width, isHeader), IsComment(line)};
        bool isKnown = isHeader(header.names, header.isComment);
        if (isKnown ||
            (!m_header && !header.isComment && width > 0 && header.names.size() == width))
        {
            m_header = header;
            m_headerCells = Split(line);
        }
        if (isKnown)
        {
            m_first = i + 1;
            TakeUnits();
            return;
        }
    }
}

// A row without digits under the names holds their units.
void
Sheet::TakeUnits()
{
    Words units = Peek(0);
    auto hasDigit = [](auto& cell) {
        return cell.find_first_of("0123456789") != std::string::npos;
    };
    if (!units.empty() && units.size() <= m_header->names.size() && units != m_headerCells &&
        std::none_of(units.begin(), units.end(), hasDigit))
    {
        for (size_t i = 0; i < units.size(); i++)
        {
            bool isUnit = units[i].find_first_not_of('-') != std::string::npos;
            m_header->names[i] += isUnit ? " (" + units[i] + ")" : "";
        }
        SkipRow();
    }
}

const std::optional<Sheet::Header>&
Sheet::GetHeader() const
{
    return m_header;
}

bool
Sheet::HasBrackets() const
{
    return m_separator == BRACKETS;
}

Words
Sheet::Peek(size_t row) const
{
    for (size_t i = m_first; i < m_head.size(); i++)
    {
        if (!IsComment(m_head[i].text) && row-- == 0)
        {
            return Split(m_head[i].text);
        }
    }
    return {};
}

void
Sheet::SkipRow()
{
    while (m_first < m_head.size() && IsComment(m_head[m_first++].text))
    {
    }
}

void
Sheet::ForEachRow(const std::function<void(const Words&, size_t)>& read) const
{
    constexpr size_t MOST_LINES_OF_A_ROW = 100;
    size_t skipped = m_first == 0 ? 0 : m_head[m_first - 1].number;
    size_t width = m_header && !m_header->isComment ? m_header->names.size() : 0;
    size_t start = 0;
    std::string open; // the lines so far of a row with a line break in quotes
    auto complain = [&] { return Compose("a quote in line ", start, " is not closed"); };
    m_file.ForEachLine([&](std::string_view line, size_t number) {
        if (number <= skipped || (open.empty() && IsComment(line)))
        {
            return;
        }
        start = open.empty() ? number : start;
        bool isOpen = false;
        Words cells = Split(open.empty() ? line : open + std::string(line), &isOpen);
        isOpen ? open.append(line).push_back(' ') : open.clear();
        if (isOpen || cells.empty() || cells == m_headerCells) // joined files have several headers
        {
            return REFUSE_IF(number >= start + MOST_LINES_OF_A_ROW, complain());
        }
        REFUSE_IF(
            width > 0 && (m_separator == ' ' ? cells.size() != width : cells.size() > width),
            Compose("the row has ", cells.size(), " cells, and the header ", width, " names"));
        read(cells, start);
    });
    require::That(open.empty(), complain());
}

std::optional<double>
Sheet::Parse(const std::string& cell)
{
    size_t comma = cell.find(',');
    bool hasComma = comma != std::string::npos && comma + 1 < cell.size();
    return hasComma ? ParseNumber(std::string(cell).replace(comma, 1, ".")) : ParseNumber(cell);
}

std::string
Sheet::WithPoint(std::string cell)
{
    constexpr size_t GROUP = 3;
    auto [mark, otherMark] = std::minmax({cell.find('.'), cell.find(',')});
    if (mark == std::string::npos)
    {
        return cell;
    }
    if (m_marked.empty())
    {
        m_marked = cell;
        m_mark = cell[mark];
    }
    REFUSE_IF(otherMark != std::string::npos || cell[mark] != m_mark,
              "numbers have both points and commas, as " + Quote(m_marked) + " and " + Quote(cell) +
                  "; save them with one decimal mark, and none for thousands");
    // Between semicolons a comma is the usual decimal mark, and elsewhere a point.
    size_t first = cell[0] == '-' ? 1 : 0;
    bool isGrouped = mark > first && mark <= first + GROUP && cell[first] != '0' &&
                     cell.size() == mark + 1 + GROUP;
    m_isMarkDecimal = m_isMarkDecimal || (m_separator == ';') == (cell[mark] == ',') || !isGrouped;
    cell[mark] = '.';
    return cell;
}

void
Sheet::CheckMarks() const
{
    require::That(m_marked.empty() || m_isMarkDecimal,
                  "the sign in " + Quote(m_marked) +
                      " may mark decimals or thousands; save the table with commas between cells, "
                      "decimal points, and no mark for thousands");
}

} // namespace ns3::hopcast
