// SPDX-License-Identifier: GPL-2.0-only
#include "stock-limits.h"

#include "ns3/hopcast-text.h"

#include <map>
#include <stdexcept>

namespace ns3::hopcast::sim
{

namespace
{

const std::string AODV = "ns3::aodv::RoutingProtocol";
const std::string OLSR = "ns3::olsr::RoutingProtocol";
const std::string DSDV = "ns3::dsdv::RoutingProtocol";
const std::string DSR = "ns3::dsr::DsrRouting";

/** A timer that repeats more often keeps the clock from getting on. */
constexpr double SHORTEST_PERIOD_S = 1e-4;
/** OLSR's messages hold times from 1/16 s to 4032 s, and are valid for three intervals. */
constexpr double OLSR_SHORTEST_HELLO_S = 0.0625;
constexpr double OLSR_SHORTEST_TC_S = 0.02084;
constexpr double OLSR_LONGEST_INTERVAL_S = 1344;
/** DSR first looks into its send buffer at this time. Frequent looks trip over its own timer. */
constexpr double DSR_FIRST_LOOK_S = 100;
/** Allows for a time that has been through ns-3's clock. */
constexpr double ROUNDING = 1 - 1e-9;

using Values = std::map<std::string, double>;

double
ToNumber(const Option::Value& value)
{
    if (const auto* count = std::get_if<int64_t>(&value))
    {
        return static_cast<double>(*count);
    }
    const auto* flag = std::get_if<bool>(&value);
    return flag ? *flag : std::get<double>(value);
}

bool
IsIdle(const std::string& type, const std::string& name, const Values& values, Time end)
{
    return (type == AODV && name == "HelloInterval" && values.at("EnableHello") == 0) ||
           (type == DSR && name == "SendBuffInterval" && end.GetSeconds() <= DSR_FIRST_LOOK_S);
}

void
CheckRange(const Option& parameter, const StockLimits& limits)
{
    double value = ToNumber(parameter.value);
    if (value < limits.min * ROUNDING || value * ROUNDING > limits.max)
    {
        ParseValue(parameter, FormatNumber(value)); // which says what is allowed
    }
}

/** AODV aborts if a search reaches further than NetDiameter before it has reached just as far. */
void
CheckRing(const std::string& protocol, const Values& values)
{
    double diameter = values.at("NetDiameter");
    double start = values.at("TtlStart");
    double increment = values.at("TtlIncrement");
    double threshold = values.at("TtlThreshold");
    if (start > diameter)
    {
        throw std::invalid_argument(Compose(protocol, "'s TtlStart=", start) +
                                    Compose(": allowed: from 0 to its NetDiameter, ", diameter));
    }
    bool beginsShort = std::min(start, 1 + increment) < diameter;
    if (beginsShort && diameter < threshold && std::min(start, 1.0) + increment <= threshold)
    {
        throw std::invalid_argument(Compose(protocol, "'s NetDiameter=", diameter) +
                                    Compose(": allowed: at least its TtlThreshold, ", threshold) +
                                    "; lower that too");
    }
}

/** The timer fires at the start too, but no node has anything to announce then. */
void
CheckTcInterval(const std::string& protocol, double interval, Time end)
{
    if (interval > OLSR_LONGEST_INTERVAL_S && interval <= end.GetSeconds())
    {
        throw std::invalid_argument(
            Compose(protocol, "'s TcInterval=", interval, ": allowed: a number from ") +
            Compose(OLSR_SHORTEST_TC_S, " to ", OLSR_LONGEST_INTERVAL_S, ", or beyond the run"));
    }
}

/** Without a pause, all tries come at once, and each is a frame or a flood. */
void
CheckRetries(const std::string& protocol, const Values& values)
{
    constexpr double MOST_AT_ONCE = 1000;
    const std::pair<const char*, const char*> timers[] = {
        {"RreqRetries", "RequestPeriod"},
        {"RreqRetries", "MaxRequestPeriod"},
        {"TryLinkAcks", "LinkAckTimeout"},
        {"TryPassiveAcks", "PassiveAckTimeout"},
        {"MaintenanceRetries", "NodeTraversalTime"},
    };
    for (const auto& [tries, pause] : timers)
    {
        if (values.at(tries) > MOST_AT_ONCE && values.at(pause) < SHORTEST_PERIOD_S * ROUNDING)
        {
            throw std::invalid_argument(
                Compose(protocol, "'s ", tries, "=", FormatNumber(values.at(tries))) +
                Compose(": allowed: up to ", MOST_AT_ONCE, " while its ", pause) +
                Compose(" is below ", SHORTEST_PERIOD_S, " s"));
        }
    }
}

} // namespace

StockLimits
GetStockLimits(const std::string& typeName, const std::string& parameter)
{
    static const std::map<std::pair<std::string, std::string>, StockLimits> table{
        {{AODV, "HelloInterval"}, {SHORTEST_PERIOD_S, INFINITY, true}},
        {{AODV, "MaxQueueLen"}, {1}},
        {{AODV, "NetDiameter"}, {1}},
        {{OLSR, "HelloInterval"}, {OLSR_SHORTEST_HELLO_S, OLSR_LONGEST_INTERVAL_S}},
        {{OLSR, "TcInterval"}, {OLSR_SHORTEST_TC_S}},
        {{OLSR, "MidInterval"}, {SHORTEST_PERIOD_S}},
        {{OLSR, "HnaInterval"}, {SHORTEST_PERIOD_S}},
        {{DSDV, "PeriodicUpdateInterval"}, {SHORTEST_PERIOD_S}},
        {{DSR, "MaxSendBuffLen"}, {1}},
        {{DSR, "MaxMaintLen"}, {1}},
        {{DSR, "SendBuffInterval"}, {1, INFINITY, true}},
        {{DSR, "StabilityDecrFactor"}, {1}},
        {{DSR, "MaxNetworkQueueDelay"}, {1e-9}},
        {{DSR, "NumPriorityQueues"}, {2, UINT16_MAX}}, // every node makes them all
    };
    auto limits = table.find({typeName, parameter});
    return limits == table.end() ? StockLimits() : limits->second;
}

void
CheckStockLimits(const ProtocolInfo& protocol, const std::vector<Option>& parameters, Time end)
{
    if (protocol.core || protocol.isForeign)
    {
        return;
    }
    std::string type = protocol.type.GetName();
    Values values;
    for (const Option& parameter : parameters)
    {
        values[parameter.name] = ToNumber(parameter.value);
    }
    for (const Option& parameter : parameters)
    {
        try
        {
            bool isIdle = IsIdle(type, parameter.name, values, end);
            CheckRange(parameter, isIdle ? StockLimits() : GetStockLimits(type, parameter.name));
        }
        catch (const std::invalid_argument& error)
        {
            throw std::invalid_argument(protocol.name + "'s " + parameter.name + "=" +
                                        FormatNumber(values[parameter.name]) + ": " + error.what());
        }
    }
    if (type == AODV)
    {
        CheckRing(protocol.name, values);
    }
    else if (type == OLSR)
    {
        CheckTcInterval(protocol.name, values.at("TcInterval"), end);
    }
    else if (type == DSR)
    {
        CheckRetries(protocol.name, values);
    }
}

} // namespace ns3::hopcast::sim
