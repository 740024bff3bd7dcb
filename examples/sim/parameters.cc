// SPDX-License-Identifier: GPL-2.0-only
#include "parameters.h"

#include "ns3/config.h"
#include "ns3/hopcast-attributes.h"
#include "ns3/hopcast-radio-helper.h"
#include "ns3/hopcast-subnets.h"
#include "ns3/hopcast-text.h"
#include "ns3/string.h"

#include <arpa/inet.h>
#include <boost/algorithm/string/predicate.hpp>
#include <stdexcept>

namespace ns3::hopcast::sim
{

namespace
{

struct Parameter
{
    Option option; //!< with the value that it now has
    hc_param_type type;
    std::string unit;
};

Option::Value
ToValue(const hc_param& param, const AttributeValue& value)
{
    double number = FromAttribute(param, value);
    switch (param.type)
    {
    case HC_PARAM_BOOL:
        return number != 0;
    case HC_PARAM_COUNT:
        return static_cast<int64_t>(number);
    case HC_PARAM_CHOICE:
        return GetChoices(param).at(static_cast<size_t>(number));
    case HC_PARAM_ADDRESS:
        return value.SerializeToString(MakeIpv4AddressChecker());
    default:
        return number;
    }
}

Ptr<AttributeValue>
FromValue(hc_param_type type, const Option::Value& value)
{
    if (type == HC_PARAM_CHOICE)
    {
        return Create<StringValue>(std::get<std::string>(value));
    }
    if (type == HC_PARAM_ADDRESS)
    {
        in_addr address{};
        if (inet_pton(AF_INET, std::get<std::string>(value).c_str(), &address) != 1)
        {
            throw std::invalid_argument("allowed: an address such as 10.0.0.1");
        }
        return Create<Ipv4AddressValue>(Ipv4Address(ntohl(address.s_addr)));
    }
    double number = type == HC_PARAM_BOOL    ? std::get<bool>(value)
                    : type == HC_PARAM_COUNT ? static_cast<double>(std::get<int64_t>(value))
                                             : std::get<double>(value);
    return ToAttribute({"", type, "", 0, 0, 0, ""}, number);
}

/** What can be said of an attribute of ns-3's, if it is a number or a switch. */
std::optional<hc_param>
Describe(const TypeId::AttributeInformation& attribute)
{
    constexpr double LARGEST = 1e9;
    std::optional<hc_param_type> type = GetParameterType(*attribute.checker);
    if (!type)
    {
        return std::nullopt;
    }
    const char* unit = *type == HC_PARAM_TIME ? "s" : "";
    double max = *type == HC_PARAM_BOOL ? 1 : LARGEST;
    return hc_param{attribute.name.c_str(), *type, unit, 0, 0, max, attribute.help.c_str()};
}

std::vector<Parameter>
GetTable(const ProtocolInfo& protocol)
{
    std::vector<Parameter> table;
    for (size_t i = 0; i < protocol.type.GetAttributeN(); i++)
    {
        TypeId::AttributeInformation attribute = protocol.type.GetAttribute(i);
        auto param = protocol.core ? hc_protocol_param(protocol.core, i) : Describe(attribute);
        if (param)
        {
            auto initial = attribute.checker->CreateValidValue(*attribute.initialValue);
            Option option{param->name,
                          ToValue(*param, *initial),
                          param->help,
                          param->min,
                          param->max,
                          GetChoices(*param)};
            table.push_back({option, param->type, option.choices.empty() ? param->unit : ""});
        }
    }
    return table;
}

/** Turns "50ms" and "2s" into plain seconds, and leaves other text as it is. */
std::string
WithoutTimeUnit(const std::string& text)
{
    const std::pair<std::string, double> units[] = {{"us", 1e6}, {"ms", 1e3}, {"s", 1}};
    for (const auto& [unit, perSecond] : units)
    {
        auto number = ParseNumber(text.substr(0, text.size() - unit.size()));
        if (boost::ends_with(text, unit) && number)
        {
            return FormatNumber(*number / perSecond);
        }
    }
    return text;
}

void
Set(const ProtocolInfo& protocol, const Parameter& parameter, const std::string& text)
{
    const Option& option = parameter.option;
    Option::Value value =
        ParseValue(option, parameter.type == HC_PARAM_TIME ? WithoutTimeUnit(text) : text);
    if (!Config::SetDefaultFailSafe(protocol.type.GetName() + "::" + option.name,
                                    *FromValue(parameter.type, value)))
    {
        throw std::invalid_argument("too large or too small for ns-3's attribute");
    }
}

void
SetParameter(const ProtocolInfo& protocol, const std::string& name, const std::string& text)
{
    std::string allowed;
    for (const Parameter& parameter : GetTable(protocol))
    {
        if (parameter.option.name == name)
        {
            Set(protocol, parameter, text);
            return;
        }
        allowed += " " + parameter.option.name;
    }
    throw std::invalid_argument(protocol.name + " has no such parameter; allowed:" + allowed);
}

/** The value of a time parameter, or 0 if the protocol has none of that name. */
double
GetSeconds(const ProtocolInfo& protocol, const std::string& name)
{
    for (const Parameter& parameter : GetTable(protocol))
    {
        if (parameter.option.name == name)
        {
            return std::get<double>(parameter.option.value);
        }
    }
    return 0;
}

/** Sets the parameters that must match the scenario, where the protocol has them. */
void
TellScenario(const ProtocolInfo& protocol, const Options& options)
{
    const std::pair<std::string, double> facts[] = {
        {"Range", options.Number("range")},
        {"PrefixLength", GetPrefixLength(options.Count("nodes"), options.Count("subnets"))},
    };
    for (const auto& [name, value] : facts)
    {
        TypeId::AttributeInformation ignored;
        if (protocol.type.LookupAttributeByName(name, &ignored) &&
            !options.WasGiven(protocol.type.GetName() + "::" + name))
        {
            SetParameter(protocol, name, FormatNumber(value));
        }
    }
}

/** One of hopcast's own radios, as far as its parameters go. */
std::optional<ProtocolInfo>
FindRadio(const std::string& model)
{
    std::optional<TypeId> type = RadioHelper::GetDeviceType(model);
    const hc_protocol* mac = hc_mac_find(model.c_str());
    if (!type)
    {
        return std::nullopt;
    }
    return ProtocolInfo{model, hc_protocol_describe(mac)->summary, *type, mac, false, ""};
}

/** @return whether the parameter was the radio's alone */
bool
ApplyToRadio(const std::string& name, const std::string& text, const Options& options)
{
    static const std::string prefix = "Radio.";
    std::optional<ProtocolInfo> radio = FindRadio(options.Text("radio"));
    std::string bare = name.substr(name.find('.') + 1);
    // The token radio elects the heads, for whatever protocol is above it.
    bool isElection = options.Text("radio") == "token" && (bare == "Clustering" || bare == "Rank");
    if (!isElection && !boost::starts_with(name, prefix))
    {
        return false;
    }
    if (!radio)
    {
        throw std::invalid_argument("ns-3's WiFi takes its attributes as --ns3::Type::Name=value");
    }
    static const std::map<std::string, std::string> asOptions{{"BitRate", "dataRate"},
                                                              {"BroadcastRate", "broadcastRate"},
                                                              {"RtsCts", "rtsCts"}};
    if (asOptions.count(bare) > 0)
    {
        throw std::invalid_argument("give it as --" + asOptions.at(bare));
    }
    SetParameter(*radio, bare, text);
    return true;
}

void
Apply(const std::string& setting, const Options& options, const ProtocolInfo* unicast)
{
    static const std::string prefix = "Unicast.";
    static const std::set<std::string> sensing{"HelloInterval",
                                               "HoldIntervals",
                                               "RouterPriority",
                                               "PriorityByDegree"};
    std::vector<std::string> parts = SplitList(setting, '=');
    if (parts.size() != 2)
    {
        throw std::invalid_argument("allowed: Name=value");
    }
    if (ApplyToRadio(parts[0], parts[1], options))
    {
        return;
    }
    if (unicast && boost::starts_with(parts[0], prefix))
    {
        SetParameter(*unicast, parts[0].substr(prefix.size()), parts[1]);
        return;
    }
    SetParameter(GetProtocol(options.Text("protocol")), parts[0], parts[1]);
    if (unicast && unicast->name == "olsr" && sensing.count(parts[0]) > 0)
    {
        throw std::invalid_argument("it has no effect, because OLSR senses the neighbours; set "
                                    "OLSR's, such as Unicast.HelloInterval");
    }
}

// Members join early in the warm-up, and SSMF's first JOIN is lost if there are no relays yet.
double
GetSensingTime(const ProtocolInfo& protocol, const Options& options)
{
    constexpr double HELLOS_TO_SETTLE = 3;
    constexpr double FIRST_JOIN_AT = 0.25;
    if (!protocol.isMulticast || GetSeconds(protocol, "HelloInterval") == 0)
    {
        return 0;
    }
    const ProtocolInfo& sensor = options.Text("unicast") == "olsr" ? GetProtocol("olsr") : protocol;
    double settling = HELLOS_TO_SETTLE * GetSeconds(sensor, "HelloInterval");
    return std::min(settling + GetSeconds(protocol, "UpdateInterval"), settling / FIRST_JOIN_AT);
}

Json
ListParameters(const ProtocolInfo& protocol)
{
    static const std::map<hc_param_type, std::string> typeNames{{HC_PARAM_TIME, "time"},
                                                                {HC_PARAM_COUNT, "count"},
                                                                {HC_PARAM_REAL, "real"},
                                                                {HC_PARAM_BOOL, "bool"},
                                                                {HC_PARAM_CHOICE, "choice"},
                                                                {HC_PARAM_ADDRESS, "address"}};
    Json parameters = Json::Array();
    for (const auto& [option, type, unit] : GetTable(protocol))
    {
        Json choices = Json::Array();
        for (const std::string& choice : option.choices)
        {
            choices.Push(choice);
        }
        parameters.Push(Json::Object()
                            .Add("name", option.name)
                            .Add("type", typeNames.at(type))
                            .Add("unit", unit)
                            .Add("default", ToJson(option.value))
                            .Add("min", option.min)
                            .Add("max", option.max)
                            .Add("choices", choices)
                            .Add("help", option.help));
    }
    return parameters;
}

} // namespace

Json
ListProtocols()
{
    Json protocols = Json::Array();
    for (const ProtocolInfo& protocol : GetProtocols())
    {
        protocols.Push(Json::Object()
                           .Add("name", protocol.name)
                           .Add("summary", protocol.summary)
                           .Add("builtIn", !protocol.core)
                           .Add("multicast", protocol.isMulticast)
                           .Add("unicast", protocol.unicast.empty() ? Json() : protocol.unicast)
                           .Add("typeId", protocol.type.GetName())
                           .Add("parameters", ListParameters(protocol)));
    }
    return protocols;
}

Json
ListRadios()
{
    Json radios = Json::Array();
    for (const std::string& model : RadioHelper::GetModels())
    {
        if (std::optional<ProtocolInfo> radio = FindRadio(model))
        {
            radios.Push(Json::Object()
                            .Add("name", model)
                            .Add("summary", radio->summary)
                            .Add("typeId", radio->type.GetName())
                            .Add("parameters", ListParameters(*radio)));
        }
    }
    return radios;
}

Json
GetRadioParameters(const Options& options)
{
    std::optional<ProtocolInfo> radio = FindRadio(options.Text("radio"));
    return radio ? GetParameters(*radio) : Json::Object();
}

void
ConfigureProtocols(Options& options)
{
    const ProtocolInfo& protocol = GetProtocol(options.Text("protocol"));
    options.Default("unicast", protocol.unicast);
    const ProtocolInfo* unicast = nullptr;
    if (!protocol.unicast.empty() || !options.Text("unicast").empty())
    {
        Concerning("unicast",
                   [&] { StackHelper(protocol.name).SetUnicast(options.Text("unicast")); });
        unicast = &GetProtocol(options.Text("unicast"));
        TellScenario(*unicast, options);
    }
    TellScenario(protocol, options);
    options.Default("broadcastRate", options.Number("dataRate"));
    if (std::optional<ProtocolInfo> radio = FindRadio(options.Text("radio")))
    {
        SetParameter(*radio, "BitRate", FormatNumber(options.Number("dataRate") * 1e6));
        if (radio->name == "fast")
        {
            SetParameter(*radio,
                         "BroadcastRate",
                         FormatNumber(options.Number("broadcastRate") * 1e6));
            SetParameter(*radio, "RtsCts", options.Flag("rtsCts") ? "true" : "false");
        }
    }
    for (const std::string& setting : SplitList(options.Text("set")))
    {
        Concerning("set=" + setting, [&] { Apply(setting, options, unicast); });
    }
}

std::vector<std::string>
GetWarnings(const Options& options)
{
    std::vector<std::string> warnings;
    for (const std::string& name : {options.Text("protocol"), options.Text("unicast")})
    {
        double needed = name.empty() ? 0
                                     : std::max(GetSeconds(GetProtocol(name), "StartupTime"),
                                                GetSensingTime(GetProtocol(name), options));
        if (options.Number("warmup") < needed)
        {
            warnings.push_back(name + " needs a --warmup of " + FormatNumber(needed) +
                               " s to settle at these intervals");
        }
        if (name == "aodv" && options.Text("radio") != "wifi")
        {
            warnings.push_back("aodv gets no link feedback from the " + options.Text("radio") +
                               " radio, and notices a broken link only by its HELLOs");
        }
    }
    return warnings;
}

Json
GetParameters(const ProtocolInfo& protocol)
{
    Json values = Json::Object();
    for (const Parameter& parameter : GetTable(protocol))
    {
        values.Add(parameter.option.name, ToJson(parameter.option.value));
    }
    return values;
}

} // namespace ns3::hopcast::sim
