// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_OPTION_H
#define HOPCAST_OPTION_H

#include "ns3/hopcast-json.h"

#include <string>
#include <variant>
#include <vector>

namespace ns3::hopcast::sim
{

/** One option of hopcast-sim. Its type is that of its default. */
struct Option
{
    using Value = std::variant<bool, int64_t, double, std::string>;

    std::string name;
    Value value;
    std::string help;
    double min{0};
    double max{0};
    std::vector<std::string> choices{}; //!< of a text; empty if any will do
    bool isAutomatic{false};            //!< its default depends on others, and is written "auto"
};

/** Reads a value of the option's type. Throws std::invalid_argument, saying what is allowed. */
Option::Value ParseValue(const Option& option, const std::string& text);

bool ParseFlag(const std::string& text);

Json ToJson(const Option::Value& value);

} // namespace ns3::hopcast::sim

#endif
