// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-tracks.h"

#include "ns3/hopcast-text.h"

#include <algorithm>
#include <numeric>

namespace ns3::hopcast::tracks
{

namespace
{

constexpr double FARTHEST_M = 1e9;
constexpr size_t LONGEST_QUOTE = 40;

Words
SplitTcl(std::string_view line)
{
    line = line.substr(0, line.find('#'));
    Words words;
    size_t quotes = 0;
    bool isInWord = false;
    for (char c : line)
    {
        bool isQuote = c == '"' || c == '{' || c == '}';
        bool isBlank = isQuote || c == ' ' || c == ';' || c == '\\' || (c >= '\t' && c <= '\r');
        quotes += isQuote ? 1 : 0;
        if (!isBlank)
        {
            (isInWord ? words.back() : words.emplace_back()) += c;
        }
        isInWord = !isBlank;
    }
    if (quotes % 2 != 0 && Trim(line).back() != '{') // which begins a loop or a procedure
    {
        throw std::invalid_argument("a quote is not closed");
    }
    return words;
}

} // namespace

void
ForEachLine(const Lines& lines, const std::function<void(Words)>& read)
{
    for (size_t i = 0; i < lines.size(); i++)
    {
        AtLine(i, [&] {
            if (Words words = SplitTcl(lines[i]); !words.empty())
            {
                read(std::move(words));
            }
        });
    }
}

std::string
Quote(const std::string& word)
{
    constexpr int CONTINUATION = 0b10; // the first bits of a byte within a letter of UTF-8
    size_t length = std::min(word.size(), LONGEST_QUOTE);
    while (length > 0 && static_cast<uint8_t>(word[length]) >> 6 == CONTINUATION)
    {
        length--;
    }
    return "'" + word.substr(0, length) + "'";
}

double
ReadNumber(const std::string& word, const std::string& what, double min, double max)
{
    std::optional<double> value = ParseNumber(word);
    if (!value || *value < min || *value > max)
    {
        throw std::invalid_argument(Quote(word) + " is not " + what + " from " + FormatNumber(min) +
                                    " to " + FormatNumber(max));
    }
    return *value;
}

double
ReadCoordinate(const std::string& word)
{
    return ReadNumber(word, "a coordinate", -FARTHEST_M, FARTHEST_M);
}

Time
ReadTime(const std::string& word)
{
    return Seconds(ReadNumber(word, "a time", 0, LATEST_S));
}

double
ReadClock(const std::string& word)
{
    constexpr double UNITS_S[] = {1, 60, 3600, 86400};
    size_t colons = std::count(word.begin(), word.end(), ':');
    if (colons < 2 || colons >= std::size(UNITS_S) ||
        word.find_first_not_of("0123456789.:") != std::string::npos)
    {
        return ReadNumber(word, "a time in seconds since the start of the run,", 0, LATEST_S);
    }
    double seconds = 0;
    for (size_t part = 0, start = 0; part <= colons; part++, start = word.find(':', start) + 1)
    {
        double unit = UNITS_S[colons - part];
        std::string count = word.substr(start, word.find(':', start) - start);
        seconds += unit * ReadNumber(count, "a part of a time", 0, LATEST_S / unit);
    }
    return seconds;
}

void
CheckNodeCount(size_t count)
{
    if (count > MOST_NODES)
    {
        throw std::invalid_argument(Compose("there are more than ", MOST_NODES, " nodes"));
    }
}

void
SortByNumber(std::vector<Track>& tracks, const std::vector<std::optional<double>>& numbers)
{
    if (std::count(numbers.begin(), numbers.end(), std::nullopt) > 0)
    {
        return;
    }
    std::vector<size_t> order(tracks.size());
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin(), order.end(), [&](size_t a, size_t b) {
        return numbers[a] < numbers[b];
    });
    std::vector<Track> sorted;
    sorted.reserve(tracks.size());
    for (size_t index : order)
    {
        sorted.push_back(std::move(tracks[index]));
    }
    tracks = std::move(sorted);
}

bool
IsStatus(double value)
{
    return value == 0 || value == 1 || value == 2;
}

void
AddStatus(std::vector<std::pair<Time, bool>>& switches, Time time, double status)
{
    if (status != 0)
    {
        switches.emplace_back(time, status == 1);
    }
}

Vector
Between(const Vector& a, const Vector& b, double part)
{
    return {a.x + part * (b.x - a.x), a.y + part * (b.y - a.y), a.z + part * (b.z - a.z)};
}

void
StopAt(std::vector<Waypoint>& track, Time time)
{
    Waypoint& last = track.back();
    if (last.time < time)
    {
        track.emplace_back(time, Vector(last.position));
    }
    else if (last.time > time)
    {
        const Waypoint& before = track[track.size() - 2];
        double part = (time - before.time).GetDouble() / (last.time - before.time).GetDouble();
        last = Waypoint(time, Between(before.position, last.position, part));
        if (before.time == time)
        {
            track.pop_back();
        }
    }
}

void
JumpTo(std::vector<Waypoint>& track, Time time, const Vector& position)
{
    if (time.IsZero())
    {
        track = {Waypoint(time, position)};
        return;
    }
    StopAt(track, time - TimeStep(1));
    track.emplace_back(time, position);
}

} // namespace ns3::hopcast::tracks
