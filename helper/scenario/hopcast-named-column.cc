// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-named-column.h"

#include <map>

namespace ns3::hopcast
{

std::optional<NamedColumn>
FindNamedColumn(const Words& header, const char* names, const char* units)
{
    for (const std::string& name : SplitWords(names))
    {
        for (size_t index = 0; index < header.size(); index++)
        {
            std::string cell = ToLower(header[index]);
            Words words = SplitWords(cell, " _-.()[]/%");
            if (words.empty() || words[0] != name ||
                (words.size() > 1 && !IsAmong(words[1], units)))
            {
                continue;
            }
            bool hasSign = cell.find('%') != std::string::npos;
            return NamedColumn{index, hasSign ? "%" : words.size() > 1 ? words.back() : ""};
        }
    }
    return std::nullopt;
}

std::string
ReadNodeName(std::string cell)
{
    size_t point = cell.size() - std::min<size_t>(cell.size(), 2);
    if (cell.substr(point) == ".0" && IsDigits(cell.substr(0, point)))
    {
        cell.resize(point);
    }
    return cell;
}

Moment
ReadTimeCell(Sheet& sheet, const std::string& cell, const std::string& unit)
{
    static const std::map<std::string, double> units{{"s", 1},
                                                     {"ms", 1e-3},
                                                     {"us", 1e-6},
                                                     {"ns", 1e-9},
                                                     {"min", 60},
                                                     {"h", 3600}};
    auto seconds = units.find(unit);
    return ReadMoment(Sheet::Parse(cell) ? sheet.WithPoint(cell) : cell,
                      seconds == units.end() ? 0 : seconds->second);
}

} // namespace ns3::hopcast
