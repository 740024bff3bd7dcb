// SPDX-License-Identifier: GPL-2.0-only
#include "movement.h"

#include "ns3/hopcast-text-file.h"

#include <cmath>
#include <ctime>
#include <iomanip>

namespace ns3::hopcast::sim
{

namespace
{

Json
Describe(const MovementReading::File& file)
{
    Json columns = Json::Object();
    for (const auto& [meaning, name, unit] : file.columns)
    {
        Json column = Json::Object().Add("name", name);
        columns.Add(meaning, unit.empty() ? column : column.Add("unit", unit));
    }
    return Json::Object().Add("path", file.path).Add("format", file.format).Add("columns", columns);
}

std::string
FormatDate(double seconds)
{
    auto whole = static_cast<std::time_t>(std::floor(seconds));
    return Compose(std::put_time(std::gmtime(&whole), "%Y-%m-%dT%H:%M:%SZ"));
}

Json
Range(double low, double high)
{
    return Json::Array().Push(low).Push(high);
}

} // namespace

MovementFile
ReadMovementFile(const Options& options)
{
    using Radios = MovementOptions::Radios;
    static const std::map<std::string, Radios> radios{{"auto", Radios::AUTO},
                                                      {"trace", Radios::TRACE},
                                                      {"always", Radios::ALWAYS}};
    return MovementFile(
        options.Text("movement"),
        {options.Text("movementColumns"), radios.at(options.Text("movementRadios"))});
}

Json
Describe(const MovementReading& reading, const std::vector<std::string>& names)
{
    Json files = Json::Array();
    for (const MovementReading::File& file : reading.files)
    {
        files.Push(Describe(file));
    }
    Json field = Json::Object()
                     .Add("x", Range(reading.low.x, reading.high.x))
                     .Add("y", Range(reading.low.y, reading.high.y))
                     .Add("z", Range(reading.low.z, reading.high.z));
    return Json::Object()
        .Add("files", files)
        .Add("nodes", Json::Array(names))
        .Add("field", field)
        .Add("times", Range(reading.span.start.GetSeconds(), reading.span.stop.GetSeconds()))
        .Add("date", reading.date ? Json(FormatDate(*reading.date)) : Json());
}

Json
DescribeOrigin(const Vector& origin)
{
    return Json::Object().Add("latitude", origin.y).Add("longitude", origin.x);
}

uint32_t
ParseNode(const std::string& text, uint32_t count, const std::vector<std::string>& names)
{
    constexpr size_t MOST_LISTED = 8;
    auto named = IsDigits(text) ? names.end() : std::find(names.begin(), names.end(), text);
    if (named != names.end())
    {
        return named - names.begin();
    }
    std::optional<double> number = ParseNumber(text);
    if (number && *number >= 0 && *number < count && *number == std::floor(*number))
    {
        return static_cast<uint32_t>(*number);
    }
    std::string allowed = Compose("allowed: a whole number from 0 to ", count - 1);
    for (size_t i = 0; i < std::min(names.size(), MOST_LISTED); i++)
    {
        allowed += Compose(i == 0 ? ", or a name that is no number; " : ", ", i, " is ");
        allowed += Quote(names[i]);
    }
    throw std::invalid_argument(allowed + (names.size() > MOST_LISTED ? "; see --check" : ""));
}

} // namespace ns3::hopcast::sim
