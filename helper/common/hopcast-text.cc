// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-text.h"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <iomanip>
#include <limits>

namespace ns3::hopcast
{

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
    auto isDigit = [](char c) { return c >= '0' && c <= '9'; };
    return !text.empty() && std::all_of(text.begin(), text.end(), isDigit);
}

// A stream is ten times slower, but not every standard library has from_chars for reals.
std::optional<double>
ParseNumber(std::string_view text)
{
    double value = 0;
#ifdef __cpp_lib_to_chars
    std::string_view digits = Trim(text);
    digits.remove_prefix(digits.substr(0, 1) == "+" && digits.substr(1, 1) != "-" ? 1 : 0);
    auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), value);
    bool isNumber = error == std::errc() && end == digits.data() + digits.size();
#else
    std::istringstream stream{std::string(text)};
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
