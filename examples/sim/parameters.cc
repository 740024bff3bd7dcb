// SPDX-License-Identifier: GPL-2.0-only
#include "parameters.h"

#include "attribute-watch.h"
#include "stock-limits.h"

#include "ns3/config.h"
#include "ns3/hopcast-attributes.h"
#include "ns3/hopcast-radio-helper.h"
#include "ns3/hopcast-text.h"
#include "ns3/hopcast-tuned-protocols.h"
#include "ns3/integer.h"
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
    std::string owner; //!< the type that has its attribute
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
FromValue(const Parameter& parameter, const Option::Value& value)
{
    hc_param_type type = parameter.type;
    if (type == HC_PARAM_COUNT && parameter.option.min < 0)
    {
        return Create<IntegerValue>(std::get<int64_t>(value));
    }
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

Parameter
ToParameter(const hc_param& param, TypeId owner, const AttributeValue& initial)
{
    Option option{param.name,
                  ToValue(param, initial),
                  param.help,
                  param.min,
                  param.max,
                  GetChoices(param)};
    return {option, param.type, option.choices.empty() ? param.unit : "", owner.GetName()};
}

/** Any attribute that holds no object and can be set. What is no number or switch is a text. */
std::optional<Parameter>
DescribeForeign(TypeId owner, const TypeId::AttributeInformation& attribute)
{
    constexpr double LARGEST = 1e18;
    static const std::set<std::string> objects{"ns3::PointerValue",
                                               "ns3::ObjectPtrContainerValue",
                                               "ns3::CallbackValue"};
    if ((attribute.flags & TypeId::ATTR_CONSTRUCT) == 0 || !attribute.accessor->HasSetter() ||
        !attribute.supportMsg.empty() || objects.count(attribute.checker->GetValueTypeName()) > 0)
    {
        return std::nullopt;
    }
    auto initial = attribute.checker->CreateValidValue(*attribute.initialValue);
    if (std::optional<hc_param> param = Describe(attribute))
    {
        param->min = param->type == HC_PARAM_REAL ? -LARGEST : 0;
        param->max =
            param->type == HC_PARAM_REAL || param->type == HC_PARAM_COUNT ? LARGEST : param->max;
        return ToParameter(*param, owner, *initial);
    }
    if (auto integer = DynamicCast<IntegerValue>(initial))
    {
        return Parameter{{attribute.name, integer->Get(), attribute.help, -LARGEST, LARGEST},
                         HC_PARAM_COUNT,
                         "",
                         owner.GetName()};
    }
    std::string text = initial ? initial->SerializeToString(attribute.checker) : "";
    return Parameter{{attribute.name, text, attribute.help}, HC_PARAM_CHOICE, "", owner.GetName()};
}

/** One of a protocol of ns-3's, if it is a number or a switch. */
std::optional<Parameter>
DescribeStock(const ProtocolInfo& protocol, const TypeId::AttributeInformation& attribute)
{
    std::optional<hc_param> param = Describe(attribute);
    if (!param)
    {
        return std::nullopt;
    }
    StockLimits limits = GetStockLimits(protocol.type.GetName(), attribute.name);
    param->min = limits.min;
    param->max = std::min(param->max, limits.max);
    return ToParameter(*param, protocol.type, *GetInitialValue(protocol, attribute));
}

std::optional<Parameter>
DescribeParameter(const ProtocolInfo& protocol, TypeId type, size_t index)
{
    TypeId::AttributeInformation attribute = type.GetAttribute(index);
    if (AttributeWatch::IsMarker(attribute))
    {
        return std::nullopt;
    }
    if (!protocol.core)
    {
        return protocol.isForeign ? DescribeForeign(type, attribute)
                                  : DescribeStock(protocol, attribute);
    }
    return ToParameter(hc_protocol_param(protocol.core, index),
                       type,
                       *GetInitialValue(protocol, attribute));
}

std::vector<Parameter>
GetTable(const ProtocolInfo& protocol)
{
    std::vector<Parameter> table;
    for (TypeId type = protocol.type; type != Object::GetTypeId(); type = type.GetParent())
    {
        for (size_t i = 0; i < type.GetAttributeN(); i++)
        {
            if (std::optional<Parameter> parameter = DescribeParameter(protocol, type, i))
            {
                table.push_back(*parameter);
            }
        }
        if (!protocol.isForeign)
        {
            break;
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
Set(const Parameter& parameter, const std::string& text)
{
    Option option = parameter.option;
    std::string plain = parameter.type == HC_PARAM_TIME ? WithoutTimeUnit(text) : text;
    if (GetStockLimits(parameter.owner, option.name).isConditional && ParseNumber(plain) >= 0.0)
    {
        option.min = 0; // until CheckStockLimits knows the other parameters
    }
    Option::Value value = ParseValue(option, plain);
    if (!Config::SetDefaultFailSafe(parameter.owner + "::" + option.name,
                                    *FromValue(parameter, value)))
    {
        TypeId::AttributeInformation attribute;
        TypeId::LookupByName(parameter.owner).LookupAttributeByName(option.name, &attribute);
        const AttributeChecker& checker = *attribute.checker;
        std::string allowed = checker.HasUnderlyingTypeInformation()
                                  ? ": " + checker.GetUnderlyingTypeInformation()
                                  : "";
        throw std::invalid_argument(parameter.type == HC_PARAM_CHOICE
                                        ? "not a value that the attribute allows" + allowed
                                        : "too large or too small for ns-3's attribute");
    }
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
    for (const auto& [option, type, unit, owner] : GetTable(protocol))
    {
        Json choices = Json::Array();
        for (const std::string& choice : option.choices)
        {
            choices.Push(choice);
        }
        parameters.Push(Json::Object()
                            .Add("name", option.name)
                            .Add("type",
                                 type == HC_PARAM_CHOICE && option.choices.empty()
                                     ? "text"
                                     : typeNames.at(type))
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

void
SetParameter(const ProtocolInfo& protocol, const std::string& name, const std::string& text)
{
    std::string allowed;
    for (const Parameter& parameter : GetTable(protocol))
    {
        if (parameter.option.name == name)
        {
            Set(parameter, text);
            return;
        }
        allowed += " " + parameter.option.name;
    }
    throw std::invalid_argument(protocol.name + " has no such parameter; allowed:" + allowed);
}

double
GetSeconds(const ProtocolInfo& protocol, const std::string& name)
{
    for (const Parameter& parameter : GetTable(protocol))
    {
        if (parameter.option.name == name && parameter.type == HC_PARAM_TIME)
        {
            return std::get<double>(parameter.option.value);
        }
    }
    return 0;
}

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

Json
ListProtocols()
{
    Json protocols = Json::Array();
    for (const ProtocolInfo& protocol : GetProtocols())
    {
        protocols.Push(Json::Object()
                           .Add("name", protocol.name)
                           .Add("summary", protocol.summary)
                           .Add("builtIn", !protocol.core && !protocol.isForeign)
                           .Add("plugin", protocol.isPlugin)
                           .Add("library", protocol.library.empty() ? Json() : protocol.library)
                           .Add("multicast", protocol.isMulticast)
                           .Add("unicast", protocol.unicast.empty() ? Json() : protocol.unicast)
                           .Add("typeId", protocol.type.GetName())
                           .Add("parameters", ListParameters(protocol)));
    }
    return protocols;
}

static Json
Describe(const ProtocolInfo& part)
{
    return Json::Object()
        .Add("name", part.name)
        .Add("summary", part.summary)
        .Add("typeId", part.type.GetName())
        .Add("parameters", ListParameters(part));
}

Json
DescribeGateways()
{
    const hc_protocol* core = hc_gateway_protocol();
    const hc_protocol_info* info = hc_protocol_describe(core);
    return Describe({info->name, info->summary, GetProtocolTypeId(core), core, false, ""});
}

Json
ListRadios()
{
    Json radios = Json::Array();
    for (const std::string& model : RadioHelper::GetModels())
    {
        if (std::optional<ProtocolInfo> radio = FindRadio(model))
        {
            radios.Push(Describe(*radio));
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

std::vector<Option>
GetOptions(const ProtocolInfo& protocol)
{
    std::vector<Option> options;
    for (const Parameter& parameter : GetTable(protocol))
    {
        options.push_back(parameter.option);
    }
    return options;
}

} // namespace ns3::hopcast::sim
