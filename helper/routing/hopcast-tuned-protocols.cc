// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-tuned-protocols.h"

#include "hopcast-dsr.h"
#include "hopcast-protocols.h"
#include "hopcast-start-up.h"

#include "ns3/aodv-helper.h"
#include "ns3/dsdv-helper.h"
#include "ns3/olsr-helper.h"
#include "ns3/string.h"

namespace ns3::hopcast
{

namespace
{

template <typename Helper>
Helper
WithSettings(const ProtocolInfo& protocol)
{
    Helper helper;
    for (const auto& [name, text] : protocol.settings)
    {
        TypeId::AttributeInformation attribute;
        NS_ABORT_MSG_UNLESS(protocol.type.LookupAttributeByName(name, &attribute),
                            "this release of ns-3 has no " << name << " for " << protocol.name);
        helper.Set(name, *GetInitialValue(protocol, attribute));
    }
    return helper;
}

template <typename Helper>
std::unique_ptr<Ipv4RoutingHelper>
MakeTunedHelper(const ProtocolInfo& protocol)
{
    if constexpr (std::is_same_v<Helper, DsrHelper>)
    {
        return MakeDsrHelper(WithSettings<Helper>(protocol));
    }
    else
    {
        return std::make_unique<Helper>(WithSettings<Helper>(protocol));
    }
}

struct Tuning
{
    std::unique_ptr<Ipv4RoutingHelper> (*makeHelper)(const ProtocolInfo&);
    std::map<std::string, std::string> settings;
};

const std::map<std::string, Tuning>&
GetTunings()
{
    static const std::map<std::string, Tuning> tunings{
        {"aodv",
         {MakeTunedHelper<AodvHelper>, {{"DestinationOnly", "true"}, {"AllowedHelloLoss", "10"}}}},
        {"olsr", {MakeTunedHelper<OlsrHelper>, {{"HelloInterval", "0.25s"}}}},
        {"dsdv",
         {MakeTunedHelper<DsdvHelper>,
          {{"PeriodicUpdateInterval", "3s"}, {"SettlingTime", "0.5s"}, {"Holdtimes", "2"}}}},
        {"dsr",
         {MakeTunedHelper<DsrHelper>,
          {{"InitStability", "2s"}, {"UseExtends", "2s"}, {"LinkAckTimeout", "0.2s"}}}},
    };
    return tunings;
}

} // namespace

std::vector<ProtocolInfo>
DescribeTunedProtocols(const std::vector<ProtocolInfo>& stock)
{
    std::vector<ProtocolInfo> tuned;
    for (ProtocolInfo protocol : stock)
    {
        if (auto tuning = GetTunings().find(protocol.name); tuning != GetTunings().end())
        {
            protocol.name += "-tuned";
            protocol.summary += " with the best settings found";
            protocol.settings = tuning->second.settings;
            protocol.makeHelper = [make = tuning->second.makeHelper, name = protocol.name] {
                return WithStartUp([=] { return make(GetProtocol(name)); }, DropUnreachablesToSelf);
            };
            tuned.push_back(protocol);
        }
    }
    return tuned;
}

// Setting a default puts a new value in the original's place, whatever the value is.
Ptr<AttributeValue>
GetInitialValue(const ProtocolInfo& protocol, const TypeId::AttributeInformation& attribute)
{
    auto setting = protocol.settings.find(attribute.name);
    if (setting == protocol.settings.end() ||
        attribute.initialValue != attribute.originalInitialValue)
    {
        return attribute.checker->CreateValidValue(*attribute.initialValue);
    }
    return attribute.checker->CreateValidValue(StringValue(setting->second));
}

} // namespace ns3::hopcast
