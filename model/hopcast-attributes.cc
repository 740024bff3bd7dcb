// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-attributes.h"

#include "hopcast-multicast-protocol.h"

#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/uinteger.h"

namespace ns3::hopcast
{

namespace
{

class ParameterAccessor : public AttributeAccessor
{
  public:
    ParameterAccessor(size_t index, hc_param_type type)
        : m_index(index),
          m_type(type)
    {
    }

    bool Set(ObjectBase* object, const AttributeValue& value) const override
    {
        dynamic_cast<RoutingProtocol&>(*object).SetParameter(m_index, FromAttribute(m_type, value));
        return true;
    }

    bool Get(const ObjectBase* object, AttributeValue& value) const override
    {
        double number = dynamic_cast<const RoutingProtocol&>(*object).GetParameter(m_index);
        TypeId type = object->GetInstanceTypeId();
        return type.GetAttribute(m_index).checker->Copy(*ToAttribute(m_type, number), value);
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
    hc_param_type m_type;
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
    default:
        return MakeBooleanChecker();
    }
}

std::string
GetTypeName(const hc_protocol* protocol)
{
    return std::string("ns3::hopcast::") + hc_protocol_describe(protocol)->class_name;
}

void
RegisterType(const hc_protocol* protocol)
{
    TypeId type = TypeId(GetTypeName(protocol).c_str()).SetGroupName("Hopcast");
    if (hc_protocol_describe(protocol)->unicast)
    {
        type.SetParent<MulticastProtocol>().AddConstructor<MulticastProtocol>();
    }
    else
    {
        type.SetParent<RoutingProtocol>().AddConstructor<RoutingProtocol>();
    }
    for (size_t i = 0; i < hc_protocol_param_count(protocol); i++)
    {
        hc_param param = hc_protocol_param(protocol, i);
        std::string unit = *param.unit ? std::string(" (") + param.unit + ")" : "";
        type.AddAttribute(param.name,
                          param.help + unit,
                          *ToAttribute(param.type, param.initial),
                          Create<ParameterAccessor>(i, param.type),
                          MakeChecker(param));
    }
}

/** Registers the types when the library loads, so that Config and CommandLine know them. */
const struct Registration
{
    Registration()
    {
        for (size_t i = 0; i < hc_protocol_count(); i++)
        {
            RegisterType(hc_protocol_at(i));
        }
    }
} g_registration;

} // namespace

TypeId
GetProtocolTypeId(const hc_protocol* protocol)
{
    return TypeId::LookupByName(GetTypeName(protocol));
}

const hc_protocol*
FindProtocol(TypeId type)
{
    for (size_t i = 0; i < hc_protocol_count(); i++)
    {
        if (GetTypeName(hc_protocol_at(i)) == type.GetName())
        {
            return hc_protocol_at(i);
        }
    }
    return nullptr;
}

Ptr<AttributeValue>
ToAttribute(hc_param_type type, double value)
{
    switch (type)
    {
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
        Ptr<AttributeValue> ofType = ToAttribute(type, 0);
        const AttributeValue* other = PeekPointer(ofType);
        if (typeid(*value) == typeid(*other))
        {
            return type;
        }
    }
    return std::nullopt;
}

double
FromAttribute(hc_param_type type, const AttributeValue& value)
{
    switch (type)
    {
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
