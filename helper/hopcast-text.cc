// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-text.h"

#include <boost/algorithm/string/erase.hpp>
#include <boost/algorithm/string/predicate.hpp>
#include <boost/algorithm/string/replace.hpp>
#include <cerrno>
#include <cmath>
#include <cstdio>
#include <cstring>
#include <iomanip>
#include <limits>
#include <memory>
#include <sstream>
#include <stdexcept>
#include <zlib.h>

namespace ns3::hopcast
{

namespace
{

constexpr unsigned char NO_BREAK_SPACE = 0xA0;

/** zlib passes on a file that is not compressed as it is. */
std::string
ReadBytes(const std::string& path)
{
    constexpr size_t LARGEST_FILE = size_t{1} << 30;
    std::unique_ptr<gzFile_s, int (*)(gzFile)> file(gzopen(path.c_str(), "rb"), gzclose);
    if (!file)
    {
        throw std::invalid_argument(path + ": " + std::strerror(errno));
    }
    std::string bytes;
    char block[BUFSIZ];
    for (int count; (count = gzread(file.get(), block, sizeof block)) > 0;)
    {
        if (bytes.append(block, count).size() > LARGEST_FILE)
        {
            throw std::invalid_argument(path + ": is larger than 1 GiB");
        }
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

/** Only ASCII has a meaning in the files that we read: any other character becomes '?'. */
std::string
NarrowUtf16(const std::string& bytes, size_t start, size_t lowByte)
{
    std::string text;
    for (size_t i = start; i + 1 < bytes.size(); i += 2)
    {
        auto low = static_cast<unsigned char>(bytes[i + lowByte]);
        bool isAscii = bytes[i + 1 - lowByte] == 0 && low <= std::numeric_limits<int8_t>::max();
        bool isSpace = bytes[i + 1 - lowByte] == 0 && low == NO_BREAK_SPACE;
        text += isAscii ? static_cast<char>(low) : isSpace ? ' ' : '?';
    }
    return text;
}

std::string
Decode(const std::string& bytes)
{
    if (boost::starts_with(bytes, "\xFF\xFE") || boost::starts_with(bytes, "\xFE\xFF"))
    {
        return NarrowUtf16(bytes, 2, bytes[0] == '\xFF' ? 0 : 1);
    }
    if (bytes.size() >= 2 && (bytes[0] == 0) != (bytes[1] == 0))
    {
        return NarrowUtf16(bytes, 0, bytes[0] == 0 ? 1 : 0);
    }
    std::string text = boost::erase_all_copy(bytes, "\xEF\xBB\xBF"); // joined files have several
    return boost::replace_all_copy(text, "\xC2\xA0", " ");           // no-break space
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
    std::string text = Decode(bytes);
    if (text.find('\0') != std::string::npos)
    {
        return std::nullopt;
    }
    boost::replace_all(text, "\r\n", "\n");
    boost::replace_all(text, "\r", "\n");
    std::vector<std::string> lines;
    std::istringstream stream(text);
    for (std::string line; std::getline(stream, line);)
    {
        lines.push_back(line);
    }
    return lines;
}

std::optional<double>
ParseNumber(const std::string& text)
{
    std::istringstream stream(text);
    stream.imbue(std::locale::classic());
    double value = 0;
    bool isNumber = stream >> value && (stream >> std::ws).eof() && std::isfinite(value);
    return isNumber ? std::optional(value) : std::nullopt;
}

std::string
FormatNumber(double value)
{
    using Limits = std::numeric_limits<double>;
    for (int digits = Limits::digits10;; digits++)
    {
        std::ostringstream text;
        text.imbue(std::locale::classic());
        text << std::setprecision(digits) << value;
        if (digits == Limits::max_digits10 || ParseNumber(text.str()) == value)
        {
            return text.str();
        }
    }
}

} // namespace ns3::hopcast
