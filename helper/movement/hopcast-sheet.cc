// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-sheet.h"

#include "ns3/hopcast-text.h"

#include <algorithm>
#include <boost/algorithm/string/classification.hpp>
#include <boost/algorithm/string/split.hpp>
#include <set>

namespace ns3::hopcast::tracks
{

namespace
{

/** So many lines from each end of a file decide its separator. */
constexpr size_t SAMPLE_LINES = 100;
constexpr size_t FEWEST_NUMBERS = 3;

size_t
Count(const Words& cells)
{
    return std::count_if(cells.begin(), cells.end(), [](const std::string& cell) {
        return Sheet::Parse(cell).has_value();
    });
}

/** Takes a cell's quoted part off the text. Two quotes in it stand for one. */
std::string
TakeQuoted(std::string_view& text)
{
    std::string cell;
    char quote = text.front();
    for (size_t i = 1; i < text.size(); i++)
    {
        if (text[i] == quote && (++i == text.size() || text[i] != quote))
        {
            text.remove_prefix(i);
            return cell;
        }
        cell += text[i];
    }
    return ""; // it is not closed, and stays part of the cell
}

bool
LooksLikeThousands(std::string_view cell, char mark)
{
    constexpr size_t GROUP = 3;
    cell.remove_prefix(cell.front() == '-' ? 1 : 0);
    size_t at = cell.find(mark);
    return at >= 1 && at <= GROUP && cell.front() != '0' && cell.size() == at + 1 + GROUP;
}

} // namespace

Sheet::Sheet(const Lines& lines)
    : m_lines(lines)
{
    std::vector<size_t> sample;
    for (size_t i = 0; i < lines.size(); i++)
    {
        if (!IsComment(i) && lines[i].find_first_of("0123456789") != std::string::npos)
        {
            sample.push_back(i);
        }
    }
    if (sample.size() > 2 * SAMPLE_LINES)
    {
        sample.erase(sample.begin() + SAMPLE_LINES, sample.end() - SAMPLE_LINES);
    }
    char best = ' ';
    Fit bestFit;
    for (char separator : {';', '\t', ',', '|', ' '})
    {
        m_separator = separator;
        // Tabs that only line columns up leave rows of different widths.
        if (Fit fit = Try(sample); fit.Beats(bestFit) && !(separator == '\t' && IsRagged(sample)))
        {
            best = separator;
            bestFit = fit;
        }
    }
    m_hasBrackets = true;
    Fit fit = Try(sample);
    m_hasBrackets = !sample.empty() && lines[sample.back()].find('(') != std::string::npos &&
                    fit.rows > bestFit.rows && IsDigits(GetCells(sample.back()).front());
    m_separator = m_hasBrackets ? ' ' : best;
}

// More numbers alone prove nothing: they may have been cut out of names, as from "bus 7".
bool
Sheet::Fit::Beats(const Fit& other) const
{
    return rows != other.rows ? rows > other.rows
                              : numbers > other.numbers && (others == 0 || rows == 0);
}

Sheet::Fit
Sheet::Try(const std::vector<size_t>& sample) const
{
    Fit fit;
    for (size_t line : sample)
    {
        Words cells = GetCells(line);
        size_t numbers = Count(cells);
        fit.numbers += numbers;
        fit.rows += numbers >= FEWEST_NUMBERS ? 1 : 0;
        fit.others += numbers >= FEWEST_NUMBERS ? cells.size() - numbers : 0;
    }
    return fit;
}

bool
Sheet::IsRagged(const std::vector<size_t>& sample) const
{
    std::set<ptrdiff_t> widths;
    for (size_t line : sample)
    {
        if (Count(GetCells(line)) >= FEWEST_NUMBERS)
        {
            widths.insert(std::count(m_lines[line].begin(), m_lines[line].end(), m_separator));
        }
    }
    return widths.size() > 1;
}

size_t
Sheet::GetLineCount() const
{
    return m_lines.size();
}

bool
Sheet::IsComment(size_t line) const
{
    std::string_view text = Trim(m_lines[line]);
    return text.substr(0, 4) != "#N/A" &&
           text.find_first_of("#%") == (text.substr(0, 1) == "\"" ? 1 : 0);
}

bool
Sheet::IsSpaced() const
{
    return m_separator == ' ';
}

bool
Sheet::HasBrackets() const
{
    return m_hasBrackets;
}

Words
Sheet::GetCells(size_t line) const
{
    std::string_view text = m_lines[line];
    if (IsComment(line))
    {
        text.remove_prefix(std::min(text.find_first_not_of("#% \t"), text.size()));
    }
    auto isSeparator = [this](char c) {
        return c == m_separator || (IsSpaced() && c == '\t') ||
               (m_hasBrackets && (c == '(' || c == ',' || c == ')'));
    };
    if (IsSpaced())
    {
        text = text.substr(0, text.find('#'));
        text = text.substr(0, text.find_last_not_of("; \t") + 1);
    }
    Words cells;
    while (!text.empty())
    {
        text.remove_prefix(IsSpaced() ? 0 : std::min(text.find_first_not_of(' '), text.size()));
        bool isQuoted = !text.empty() && (text.front() == '"' || text.front() == '\'');
        std::string cell = isQuoted ? TakeQuoted(text) : "";
        size_t length = std::find_if(text.begin(), text.end(), isSeparator) - text.begin();
        cell += text.substr(0, length);
        text.remove_prefix(std::min(length + 1, text.size()));
        if (isQuoted || length > 0 || !IsSpaced())
        {
            cells.emplace_back(Trim(cell));
        }
    }
    while (!cells.empty() && cells.back().empty())
    {
        cells.pop_back();
    }
    return cells;
}

Words
Sheet::GetRemark(size_t line) const
{
    std::string text = m_lines[line];
    text.erase(0, std::max(text.find_first_not_of("#% \t\""), text.find(':') + 1));
    Words words;
    boost::split(words, text, boost::is_any_of(" \t,;|<>\""));
    words.erase(std::remove(words.begin(), words.end(), ""), words.end());
    return words;
}

size_t
Sheet::FindData(size_t from) const
{
    for (; from < m_lines.size(); from++)
    {
        Words cells = IsComment(from) ? Words() : GetCells(from);
        size_t numbers = Count(cells);
        bool hasClock = std::any_of(cells.begin(), cells.end(), [](const std::string& cell) {
            return std::count(cell.begin(), cell.end(), ':') >= 2;
        });
        if (numbers + (hasClock || cells.size() == FEWEST_NUMBERS ? 1 : 0) >= FEWEST_NUMBERS)
        {
            break;
        }
    }
    return from;
}

void
Sheet::ForEachRow(size_t from, const std::function<void(const Words&, size_t)>& read) const
{
    for (size_t line = from; line < m_lines.size(); line++)
    {
        if (Words cells = IsComment(line) ? Words() : GetCells(line); !cells.empty())
        {
            AtLine(line, [&] { read(cells, line); });
        }
    }
}

std::optional<double>
Sheet::Parse(const std::string& cell)
{
    size_t comma = cell.find(',');
    if (comma == std::string::npos)
    {
        return ParseNumber(cell);
    }
    return comma + 1 < cell.size() ? ParseNumber(std::string(cell).replace(comma, 1, "."))
                                   : std::nullopt;
}

std::string
Sheet::WithPoint(const std::string& cell)
{
    size_t comma = cell.find(',');
    bool hasPoint = cell.find('.') != std::string::npos;
    if (hasPoint && m_withPoint.empty())
    {
        m_withPoint = cell;
    }
    if (comma != std::string::npos && m_withComma.empty())
    {
        m_withComma = cell;
    }
    if (!m_withPoint.empty() && !m_withComma.empty())
    {
        throw std::invalid_argument("numbers have both points and commas, as " +
                                    Quote(m_withPoint) + " and " + Quote(m_withComma) +
                                    "; save them with one decimal mark, and none for thousands");
    }
    // Between semicolons a comma is the usual decimal mark, and elsewhere a point.
    if (hasPoint || comma != std::string::npos)
    {
        m_isMarkDecimal = m_isMarkDecimal || (m_separator == ';') != hasPoint ||
                          !LooksLikeThousands(cell, hasPoint ? '.' : ',');
    }
    return comma == std::string::npos ? cell : std::string(cell).replace(comma, 1, ".");
}

void
Sheet::CheckCommas() const
{
    if (std::string cell = m_withComma + m_withPoint; !cell.empty() && !m_isMarkDecimal)
    {
        throw std::invalid_argument(": the sign in " + Quote(cell) +
                                    " may mark decimals or thousands; save the table with commas "
                                    "between cells, decimal points, and no mark for thousands");
    }
}

} // namespace ns3::hopcast::tracks
