// SPDX-License-Identifier: GPL-2.0-only
/* Reading text as people save and type it. */
#ifndef HOPCAST_TEXT_H
#define HOPCAST_TEXT_H

#include <optional>
#include <sstream>
#include <string>
#include <string_view>
#include <vector>

namespace ns3::hopcast
{

/**
 * The lines of a text file in UTF-8, UTF-16, UTF-32 or an 8-bit code page, with any line ends, and
 * perhaps compressed with gzip. They come in UTF-8.
 * Throws std::invalid_argument, naming the file, if it cannot be read, is not text, or holds more
 * than 1 GiB.
 */
std::vector<std::string> ReadLines(const std::string& path);

/** The same for a file's bytes. Empty if they are not text. */
std::optional<std::vector<std::string>> SplitLines(const std::string& bytes);

std::string_view Trim(std::string_view text);
/** Of ASCII letters only, whatever the locale. */
std::string ToLower(std::string_view text);
bool IsDigits(std::string_view text);

/** The finite decimal number that is the whole of the text, if it is one. */
std::optional<double> ParseNumber(const std::string& text);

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
