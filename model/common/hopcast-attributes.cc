// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-attributes.h"

#include "../core/hopcast-registry.h"

#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/ipv4-address.h"
#include "ns3/nstime.h"
#include "ns3/object.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <algorithm>
#include <iterator>
#include <sstream>

namespace ns3::hopcast
{

namespace
{

class ParameterAccessor : public AttributeAccessor
{
  public:
    ParameterAccessor(size_t index, const hc_param& param)
        : m_index(index),
          m_param(param)
    {
    }

    bool Set(ObjectBase* object, const AttributeValue& value) const override
    {
        dynamic_cast<Parameterised&>(*object).SetParameter(m_index, FromAttribute(m_param, value));
        return true;
    }

    bool Get(const ObjectBase* object, AttributeValue& value) const override
    {
        double number = dynamic_cast<const Parameterised&>(*object).GetParameter(m_index);
        TypeId type = object->GetInstanceTypeId();
        return type.GetAttribute(m_index).checker->Copy(*ToAttribute(m_param, number), value);
    }

    bool HasGetter() const override
    {
        return true;
    }

    bool HasSetter() const override
    {
        return true;
    }

  private:
    size_t m_index;
    hc_param m_param;
};

/** Not EnumChecker, whose interface differs between ns-3's releases. */
class ChoiceChecker : public AttributeChecker
{
  public:
    explicit ChoiceChecker(const hc_param& param)
        : m_param(param)
    {
    }

    bool Check(const AttributeValue& value) const override
    {
        return dynamic_cast<const StringValue*>(&value) &&
               FromAttribute(m_param, value) <= m_param.max;
    }

    std::string GetValueTypeName() const override
    {
        return "ns3::StringValue";
    }

    bool HasUnderlyingTypeInformation() const override
    {
        return true;
    }

    std::string GetUnderlyingTypeInformation() const override
    {
        return m_param.unit;
    }

    Ptr<AttributeValue> Create() const override
    {
        return ns3::Create<StringValue>();
    }

    bool Copy(const AttributeValue& source, AttributeValue& destination) const override
    {
        return MakeStringChecker()->Copy(source, destination);
    }

  private:
    hc_param m_param;
};

Ptr<const AttributeChecker>
MakeChecker(const hc_param& param)
{
    switch (param.type)
    {
    case HC_PARAM_TIME:
        return MakeTimeChecker(Seconds(param.min), Seconds(param.max));
    case HC_PARAM_COUNT:
        return MakeUintegerChecker<uint32_t>(static_cast<uint64_t>(param.min),
                                             static_cast<uint64_t>(param.max));
    case HC_PARAM_REAL:
        return MakeDoubleChecker<double>(param.min, param.max);
    case HC_PARAM_CHOICE:
        return Create<ChoiceChecker>(param);
    case HC_PARAM_ADDRESS:
        return MakeIpv4AddressChecker();
    default:
        return MakeBooleanChecker();
    }
}

} // namespace

void
Parameterised::SetParameter(size_t index, double value)
{
    NS_ABORT_MSG_IF(m_areFixed,
                    dynamic_cast<ObjectBase&>(*this).GetInstanceTypeId().GetAttributeFullName(index)
                        << " cannot change after the simulation has started.");
    m_parameters.resize(std::max(m_parameters.size(), index + 1));
    m_parameters[index] = value;
}

double
Parameterised::GetParameter(size_t index) const
{
    return m_parameters.at(index);
}

void
Parameterised::FixParameters()
{
    m_areFixed = true;
}

bool
Parameterised::AreParametersFixed() const
{
    return m_areFixed;
}

const std::vector<double>&
Parameterised::GetParameters() const
{
    return m_parameters;
}

TypeId
AddParameters(TypeId type, const hc_protocol* protocol)
{
    for (size_t i = 0; i < hc_protocol_param_count(protocol); i++)
    {
        hc_param param = hc_protocol_param(protocol, i);
        std::string unit = *param.unit ? std::string(" (") + param.unit + ")" : "";
        type.AddAttribute(param.name,
                          param.help + unit,
                          *ToAttribute(param, param.initial),
                          Create<ParameterAccessor>(i, param),
                          MakeChecker(param));
    }
    return type;
}

std::string
GetTypeName(const hc_protocol* protocol)
{
    return std::string("ns3::hopcast::") + hc_protocol_describe(protocol)->class_name;
}

TypeId
GetProtocolTypeId(const hc_protocol* protocol)
{
    return TypeId::LookupByName(GetTypeName(protocol));
}

// It is never freed, since a node may outlive any static object.
hc_registry*
GetRegistry()
{
    static hc_registry* registry = hc_registry_init(::operator new(hc_registry_size()));
    return registry;
}

std::vector<const hc_protocol*>
GetCoreProtocols()
{
    std::vector<const hc_protocol*> protocols(hc_registry_count(GetRegistry()));
    for (size_t i = 0; i < protocols.size(); i++)
    {
        protocols[i] = hc_registry_at(GetRegistry(), i);
    }
    return protocols;
}

const hc_protocol*
FindProtocol(TypeId type)
{
    for (const hc_protocol* protocol : GetCoreProtocols())
    {
        if (GetTypeName(protocol) == type.GetName())
        {
            return protocol;
        }
    }
    return nullptr;
}

const hc_protocol*
FindProtocol(const std::string& name)
{
    return hc_registry_find(GetRegistry(), name.c_str());
}

std::vector<std::string>
GetChoices(const hc_param& param)
{
    std::istringstream words(param.type == HC_PARAM_CHOICE ? param.unit : "");
    return {std::istream_iterator<std::string>(words), {}};
}

Ptr<AttributeValue>
ToAttribute(const hc_param& param, double value)
{
    switch (param.type)
    {
    case HC_PARAM_CHOICE:
        return Create<StringValue>(GetChoices(param).at(static_cast<size_t>(value)));
    case HC_PARAM_ADDRESS:
        return Create<Ipv4AddressValue>(Ipv4Address(static_cast<uint32_t>(value)));
    case HC_PARAM_TIME:
        return Create<TimeValue>(Seconds(value));
    case HC_PARAM_COUNT:
        return Create<UintegerValue>(static_cast<uint64_t>(value));
    case HC_PARAM_REAL:
        return Create<DoubleValue>(value);
    default:
        return Create<BooleanValue>(value != 0);
    }
}

std::optional<hc_param_type>
GetParameterType(const AttributeChecker& checker)
{
    Ptr<AttributeValue> sample = checker.Create();
    for (hc_param_type type : {HC_PARAM_TIME, HC_PARAM_COUNT, HC_PARAM_REAL, HC_PARAM_BOOL})
    {
        const AttributeValue* value = PeekPointer(sample);
        Ptr<AttributeValue> ofType = ToAttribute({"", type, "", 0, 0, 0, ""}, 0);
        const AttributeValue* other = PeekPointer(ofType);
        if (typeid(*value) == typeid(*other))
        {
            return type;
        }
    }
    return std::nullopt;
}

double
FromAttribute(const hc_param& param, const AttributeValue& value)
{
    switch (param.type)
    {
    case HC_PARAM_CHOICE: {
        std::vector<std::string> words = GetChoices(param);
        std::string word = dynamic_cast<const StringValue&>(value).Get();
        return static_cast<double>(std::find(words.begin(), words.end(), word) - words.begin());
    }
    case HC_PARAM_ADDRESS:
        return dynamic_cast<const Ipv4AddressValue&>(value).Get().Get();
    case HC_PARAM_TIME:
        // Time::GetSeconds can miss the nearest double, and so fall outside a bound.
        return static_cast<double>(dynamic_cast<const TimeValue&>(value).Get().GetNanoSeconds()) /
               HC_SECONDS(1);
    case HC_PARAM_COUNT:
        return static_cast<double>(dynamic_cast<const UintegerValue&>(value).Get());
    case HC_PARAM_REAL:
        return dynamic_cast<const DoubleValue&>(value).Get();
    default:
        return dynamic_cast<const BooleanValue&>(value).Get() ? 1 : 0;
    }
}

} // namespace ns3::hopcast
