// SPDX-License-Identifier: GPL-2.0-only
#include "option.h"

#include "ns3/hopcast-text.h"

#include <algorithm>
#include <boost/algorithm/string/join.hpp>
#include <cmath>
#include <stdexcept>

namespace ns3::hopcast::sim
{

bool
ParseFlag(const std::string& text)
{
    std::string word = ToLower(text);
    bool isTrue = word.empty() || word == "true" || word == "1";
    if (!isTrue && word != "false" && word != "0")
    {
        throw std::invalid_argument("allowed: true or false");
    }
    return isTrue;
}

Option::Value
ParseValue(const Option& option, const std::string& text)
{
    if (std::holds_alternative<bool>(option.value))
    {
        return ParseFlag(text);
    }
    if (std::holds_alternative<std::string>(option.value))
    {
        const auto& choices = option.choices;
        if (!choices.empty() && std::count(choices.begin(), choices.end(), text) == 0)
        {
            throw std::invalid_argument("allowed: " + boost::join(choices, " "));
        }
        return text == "None" ? std::string() : text; // how SEM passes an empty default back
    }
    bool isWhole = std::holds_alternative<int64_t>(option.value);
    std::optional<double> number = ParseNumber(text);
    if (!number || *number < option.min || *number > option.max ||
        (isWhole && *number != std::floor(*number)))
    {
        throw std::invalid_argument(std::string("allowed: a ") + (isWhole ? "whole " : "") +
                                    "number from " + FormatNumber(option.min) + " to " +
                                    FormatNumber(option.max));
    }
    return isWhole ? Option::Value(static_cast<int64_t>(*number)) : Option::Value(*number);
}

Json
ToJson(const Option::Value& value)
{
    return std::visit([](const auto& content) { return Json(content); }, value);
}

} // namespace ns3::hopcast::sim
