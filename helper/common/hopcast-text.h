// SPDX-License-Identifier: GPL-2.0-only
/* Words and numbers as people type them. */
#ifndef HOPCAST_TEXT_H
#define HOPCAST_TEXT_H

#include <optional>
#include <sstream>
#include <string>
#include <string_view>
#include <vector>

namespace ns3::hopcast
{

std::string_view Trim(std::string_view text);
/** Of ASCII letters only, whatever the locale. */
std::string ToLower(std::string_view text);
bool IsDigits(std::string_view text);

/** The finite decimal number that is the whole of the text, if it is one. */
std::optional<double> ParseNumber(std::string_view text);

/** The fewest digits that read back as the same number, with an exponent only if it is extreme. */
std::string FormatNumber(double value);

/** The parts in a row, as a stream would print them. */
template <typename... Parts>
std::string
Compose(const Parts&... parts)
{
    std::ostringstream text;
    (text << ... << parts);
    return text.str();
}

} // namespace ns3::hopcast

#endif
