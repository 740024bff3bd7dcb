// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-text.h"

#include <algorithm>
#include <boost/algorithm/string/predicate.hpp>
#include <boost/locale/encoding_utf.hpp>
#include <cerrno>
#include <charconv>
#include <climits>
#include <cmath>
#include <cstdio>
#include <cstring>
#include <filesystem>
#include <iomanip>
#include <limits>
#include <memory>
#include <stdexcept>
#include <zlib.h>

namespace ns3::hopcast
{

namespace
{

using namespace std::string_view_literals;

constexpr size_t LARGEST_FILE = size_t{1} << 30;

/** zlib passes on a file that is not compressed as it is. */
std::string
ReadBytes(const std::string& path)
{
    std::unique_ptr<gzFile_s, int (*)(gzFile)> file(gzopen(path.c_str(), "rb"), gzclose);
    if (!file)
    {
        throw std::invalid_argument(path + ": " + std::strerror(errno));
    }
    std::error_code hasNoSize;
    bool isTooLarge = std::filesystem::file_size(path, hasNoSize) > LARGEST_FILE && !hasNoSize;
    std::string bytes;
    char block[8 * BUFSIZ];
    for (int count; !isTooLarge && (count = gzread(file.get(), block, sizeof block)) > 0;)
    {
        isTooLarge = bytes.size() + count > LARGEST_FILE;
        bytes.append(block, isTooLarge ? 0 : count);
    }
    if (isTooLarge)
    {
        throw std::invalid_argument(path + ": is larger than 1 GiB");
    }
    int status = Z_OK;
    gzerror(file.get(), &status);
    if (status != Z_OK)
    {
        throw std::invalid_argument(
            path + ": " +
            (status == Z_ERRNO ? std::strerror(errno) : "its gzip data is damaged or cut short"));
    }
    return bytes;
}

/** From units of this type: those of UTF-16 or UTF-32 or, with a width of one byte, of Latin-1. */
template <typename Unit>
std::string
ToUtf8(const std::string& bytes, bool isBigEndian, size_t width = sizeof(Unit))
{
    std::basic_string<Unit> units(bytes.size() / width, 0);
    for (size_t i = 0; i < units.size() * width; i++)
    {
        size_t place = isBigEndian ? width - 1 - i % width : i % width;
        units[i / width] |= Unit{static_cast<uint8_t>(bytes[i])} << place * CHAR_BIT;
    }
    return boost::locale::conv::utf_to_utf<char>(units);
}

bool
IsUtf8(const std::string& bytes)
{
    namespace utf = boost::locale::utf;
    for (auto next = bytes.begin(); next != bytes.end();)
    {
        utf::code_point letter = utf::utf_traits<char>::decode(next, bytes.end());
        if (letter == utf::illegal || letter == utf::incomplete)
        {
            return false;
        }
    }
    return true;
}

/** Empty if it is UTF-8 already. Any 8-bit code page is read as Latin-1, which keeps names apart.
 */
std::optional<std::string>
Recode(const std::string& bytes)
{
    if (boost::starts_with(bytes, "\xFF\xFE\0\0"sv) || boost::starts_with(bytes, "\0\0\xFE\xFF"sv))
    {
        return ToUtf8<char32_t>(bytes, bytes[0] == 0);
    }
    if (boost::starts_with(bytes, "\xFF\xFE") || boost::starts_with(bytes, "\xFE\xFF"))
    {
        return ToUtf8<char16_t>(bytes, bytes[0] == '\xFE');
    }
    if (bytes.size() >= 2 && (bytes[0] == 0) != (bytes[1] == 0))
    {
        return ToUtf8<char16_t>(bytes, bytes[0] == 0);
    }
    return IsUtf8(bytes) ? std::nullopt : std::optional(ToUtf8<char16_t>(bytes, false, 1));
}

/** Takes out byte-order marks, of which joined files have several, and what typesetting puts in. */
std::string
Simplify(std::string_view line)
{
    static constexpr std::pair<std::string_view, std::string_view> plain[] = {
        {"\uFEFF", ""},
        {"\u00A0", " "},
        {"\u202F", " "},
        {"\u2212", "-"},
        {"\u201C", "\""},
        {"\u201D", "\""},
        {"\x1A", ""},
    };
    if (std::all_of(line.begin(), line.end(), [](signed char c) { return c >= ' ' || c == '\t'; }))
    {
        return std::string(line);
    }
    std::string simple;
    while (!line.empty())
    {
        const auto* found = std::find_if(std::begin(plain), std::end(plain), [&](auto& entry) {
            return line.substr(0, entry.first.size()) == entry.first;
        });
        simple += found == std::end(plain) ? line.substr(0, 1) : found->second;
        line.remove_prefix(found == std::end(plain) ? 1 : found->first.size());
    }
    return simple;
}

} // namespace

std::vector<std::string>
ReadLines(const std::string& path)
{
    std::optional<std::vector<std::string>> lines = SplitLines(ReadBytes(path));
    if (!lines)
    {
        throw std::invalid_argument(path + ": is not a text file");
    }
    return std::move(*lines);
}

std::optional<std::vector<std::string>>
SplitLines(const std::string& bytes)
{
    std::optional<std::string> recoded = Recode(bytes);
    std::string_view text = recoded ? *recoded : bytes;
    if (text.find('\0') != std::string_view::npos)
    {
        return std::nullopt;
    }
    std::vector<std::string> lines;
    while (!text.empty())
    {
        auto isEnd = [](char c) { return c == '\n' || c == '\r'; };
        size_t length = std::find_if(text.begin(), text.end(), isEnd) - text.begin();
        lines.push_back(Simplify(text.substr(0, length)));
        length += text.substr(length, 2) == "\r\n" ? 2 : 1;
        text.remove_prefix(std::min(length, text.size()));
    }
    return lines;
}

std::string_view
Trim(std::string_view text)
{
    auto isBlank = [](char c) { return c == ' ' || (c >= '\t' && c <= '\r'); };
    while (!text.empty() && isBlank(text.front()))
    {
        text.remove_prefix(1);
    }
    while (!text.empty() && isBlank(text.back()))
    {
        text.remove_suffix(1);
    }
    return text;
}

std::string
ToLower(std::string_view text)
{
    std::string lower(text);
    for (char& c : lower)
    {
        c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
    }
    return lower;
}

bool
IsDigits(std::string_view text)
{
    return !text.empty() && text.find_first_not_of("0123456789") == std::string_view::npos;
}

// A stream is ten times slower, but not every standard library has from_chars for reals.
std::optional<double>
ParseNumber(const std::string& text)
{
    double value = 0;
#ifdef __cpp_lib_to_chars
    std::string_view digits = Trim(text);
    digits.remove_prefix(digits.substr(0, 1) == "+" && digits.substr(1, 1) != "-" ? 1 : 0);
    auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), value);
    bool isNumber = error == std::errc() && end == digits.data() + digits.size();
#else
    std::istringstream stream(text);
    stream.imbue(std::locale::classic());
    bool isNumber = stream >> value && (stream >> std::ws).eof();
#endif
    return isNumber && std::isfinite(value) ? std::optional(value) : std::nullopt;
}

// Without to_chars for reals the text is as exact, but may be longer.
std::string
FormatNumber(double value)
{
#ifdef __cpp_lib_to_chars
    bool isModerate = value == 0 || (std::abs(value) >= 1e-4 && std::abs(value) < 1e15);
    auto format = isModerate ? std::chars_format::fixed : std::chars_format::scientific;
    char text[sizeof "-1.2345678901234567e-308"];
    return {text, std::to_chars(std::begin(text), std::end(text), value, format).ptr};
#else
    std::ostringstream text;
    text.imbue(std::locale::classic());
    text << std::setprecision(std::numeric_limits<double>::max_digits10) << value;
    return text.str();
#endif
}

} // namespace ns3::hopcast
