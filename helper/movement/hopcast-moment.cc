// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-moment.h"

#include "ns3/hopcast-text-file.h"

#include <ctime>

namespace ns3::hopcast
{

namespace
{

/** The seconds since midnight in UTC, of "T10:00:08.5+02:00" or of " 7:30:00 PM". */
std::optional<double>
ParseTimeOfDay(const char* text)
{
    constexpr int NOON = 12;
    std::tm time{};
    text = strptime(text + (*text == 'T' || *text == ',' ? 1 : 0), " %H:%M:%S", &time);
    std::string rest = ToLower(text ? text : "");
    size_t digits = std::min(rest.find_first_not_of("0123456789", 1), rest.size());
    digits = rest.find_first_of(".,") == 0 ? digits : 0;
    double fraction = digits > 0 ? ParseNumber("0." + rest.substr(1, digits - 1)).value_or(0) : 0;
    rest = Trim(rest.substr(digits));
    if (rest == "am" || rest == "pm")
    {
        time.tm_hour = time.tm_hour % NOON + (rest == "pm" ? NOON : 0);
    }
    else if (!rest.empty() && !IsAmong(rest, "z utc gmt"))
    {
        text = strptime(rest.c_str(), "%z", &time);
        text = text && *text == 0 ? text : nullptr;
    }
    long seconds = (time.tm_hour * 60L + time.tm_min) * 60 + time.tm_sec - time.tm_gmtoff;
    return text ? std::optional(static_cast<double>(seconds) + fraction) : std::nullopt;
}

double
ReadDate(const std::string& text)
{
    constexpr int LAST_YEAR = 300; // since 1900
    static const Words forms =
        SplitWords("%Y-%m-%d|%Y/%m/%d|%d.%m.%Y|%d/%m/%Y|%m/%d/%Y|%d-%b-%Y|%d %b %Y|%b %d, %Y", "|");
    std::optional<double> found;
    for (const std::string& form : forms)
    {
        std::tm date{};
        const char* rest = strptime(text.c_str(), form.c_str(), &date);
        bool hasYear = rest && date.tm_year >= 0 && date.tm_year < LAST_YEAR;
        std::optional<double> clock = hasYear ? ParseTimeOfDay(rest) : std::nullopt;
        int day = date.tm_mday;
        double seconds = clock ? static_cast<double>(timegm(&date)) + *clock : 0;
        if (clock && date.tm_mday == day)
        {
            REFUSE_IF(std::exchange(found, seconds).value_or(seconds) != seconds,
                      Quote(text) + " may have the day or the month first; write dates as "
                                    "2024-12-31 23:59:59");
        }
    }
    REFUSE_IF(!found,
              Quote(text) + " is not a time: write seconds since the start of the run, a Unix "
                            "time, or a date with its seconds, as 2024-12-31 23:59:59");
    return *found;
}

} // namespace

Moment
ReadMoment(const std::string& text, double unit)
{
    constexpr double LAST_UNIX_S = 5e9;
    constexpr double UNITS_S[] = {1, 60, 3600, 86400};
    if (std::optional<double> number = ParseNumber(text); number >= 0.0)
    {
        double seconds = *number * (unit == 0 ? 1 : unit);
        for (double part : {1e3, 1e6, 1e9})
        {
            seconds = unit == 0 && *number / part >= LATEST_S ? *number / part : seconds;
        }
        if (seconds < LAST_UNIX_S)
        {
            return {seconds, seconds >= LATEST_S};
        }
    }
    Words parts = SplitWords(text, ":");
    if (parts.size() <= 2 || parts.size() > std::size(UNITS_S) ||
        text.find_first_not_of("0123456789.:") != std::string::npos)
    {
        return {ReadDate(text), true};
    }
    double seconds = 0;
    for (size_t i = 0; i < parts.size(); i++)
    {
        double each = UNITS_S[parts.size() - 1 - i];
        seconds += each * ReadNumber(parts[i], "a part of a time", 0, LATEST_S / each);
    }
    return {seconds};
}

} // namespace ns3::hopcast
