// SPDX-License-Identifier: GPL-2.0-only
#include "attribute-watch.h"

#include "ns3/boolean.h"
#include "ns3/hopcast-protocols.h"
#include "ns3/tcp-socket.h"

#include <algorithm>
#include <boost/algorithm/string/predicate.hpp>

namespace ns3::hopcast::sim
{

namespace
{

const std::string MARKER_NAME = "HopcastMarker";

class MarkerAccessor : public AttributeAccessor
{
  public:
    explicit MarkerAccessor(std::shared_ptr<bool> wasMade)
        : m_wasMade(std::move(wasMade))
    {
    }

    bool Set(ObjectBase*, const AttributeValue&) const override
    {
        *m_wasMade = true;
        return true;
    }

    bool Get(const ObjectBase*, AttributeValue&) const override
    {
        return false;
    }

    bool HasGetter() const override
    {
        return false;
    }

    bool HasSetter() const override
    {
        return true;
    }

  private:
    std::shared_ptr<bool> m_wasMade;
};

TypeId
GetOwner(const std::string& attribute)
{
    return TypeId::LookupByName(attribute.substr(0, attribute.rfind("::")));
}

Ptr<const AttributeValue>
GetDefault(const std::string& attribute)
{
    TypeId::AttributeInformation info;
    GetOwner(attribute).LookupAttributeByName(attribute.substr(attribute.rfind("::") + 2), &info);
    return info.initialValue;
}

bool
IsKindOf(TypeId type, std::initializer_list<const char*> families)
{
    return std::any_of(families.begin(), families.end(), [type](const char* name) {
        TypeId family;
        return TypeId::LookupByNameFailSafe(name, &family) &&
               (type == family || type.IsChildOf(family));
    });
}

bool
BelongsToTcp(TypeId type)
{
    return boost::starts_with(type.GetName(), "ns3::Tcp") || IsKindOf(type, {"ns3::RttEstimator"});
}

} // namespace

AttributeWatch::AttributeWatch(const Options& options)
    : m_options(options)
{
    for (const std::string& attribute : options.GetAttributeNames())
    {
        m_given[attribute] = GetDefault(attribute);
        Mark(GetOwner(attribute));
        if (BelongsToTcp(GetOwner(attribute)))
        {
            Mark(TcpSocket::GetTypeId());
        }
    }
}

void
AttributeWatch::Mark(TypeId type)
{
    auto wasMade = std::make_shared<bool>(false);
    if (m_wasMade.emplace(type, wasMade).second)
    {
        // A type may not have an attribute of the same name as its parent has.
        type.AddAttribute(MARKER_NAME + std::to_string(type.GetUid()),
                          "Tells hopcast-sim that an object was made",
                          TypeId::ATTR_CONSTRUCT,
                          BooleanValue(true),
                          Create<MarkerAccessor>(wasMade),
                          MakeBooleanChecker());
    }
}

bool
AttributeWatch::IsMarker(const TypeId::AttributeInformation& attribute)
{
    return boost::starts_with(attribute.name, MARKER_NAME);
}

AttributeWatch::Unused
AttributeWatch::Foresee() const
{
    return Find(false);
}

AttributeWatch::Unused
AttributeWatch::Review() const
{
    return Find(true);
}

AttributeWatch::Unused
AttributeWatch::Find(bool hasRun) const
{
    Unused unused;
    for (const auto& [attribute, value] : m_given)
    {
        std::string reason = GetDefault(attribute) != value ? "--set gives it too"
                                                            : Judge(GetOwner(attribute), hasRun);
        if (!reason.empty())
        {
            unused[attribute] = reason;
        }
    }
    return unused;
}

// Some objects are made and then left idle: TCP on every node, and a stand-in for WiFi.
std::string
AttributeWatch::Judge(TypeId type, bool hasRun) const
{
    if (type.GetGroupName() == "Wifi" && m_options.Text("radio") != "wifi")
    {
        return "the " + m_options.Text("radio") + " radio is not ns-3's WiFi";
    }
    if (BelongsToTcp(type) && !UsesTcp(hasRun))
    {
        return "this run has no TCP";
    }
    if (!*m_wasMade.at(type) && (hasRun || !CanComeLate(type)))
    {
        return "this run has no " + type.GetName();
    }
    return "";
}

bool
AttributeWatch::UsesTcp(bool hasRun) const
{
    auto isForeign = [](const ProtocolInfo& protocol) { return protocol.isForeign; };
    bool mayYet = m_options.Text("traffic") == "tcp" ||
                  std::any_of(GetProtocols().begin(), GetProtocols().end(), isForeign);
    return *m_wasMade.at(TcpSocket::GetTypeId()) || (mayYet && !hasRun);
}

bool
AttributeWatch::CanComeLate(TypeId type) const
{
    if (IsKindOf(type, {"ns3::JakesProcess"})) // a link gets one as it is first used
    {
        return m_options.Text("fading") == "jakes";
    }
    if (IsKindOf(type, {"ns3::Application"}))
    {
        return m_options.Text("pairs") == "farthest";
    }
    return !IsKindOf(type,
                     {"ns3::Ipv4RoutingProtocol",
                      "ns3::IpL4Protocol", // as DSR is
                      "ns3::Ipv6",
                      "ns3::Ipv6RoutingProtocol",
                      "ns3::NetDevice",
                      "ns3::WifiMac",
                      "ns3::WifiPhy",
                      "ns3::WifiRemoteStationManager",
                      "ns3::MobilityModel",
                      "ns3::PositionAllocator",
                      "ns3::Channel",
                      "ns3::PropagationLossModel",
                      "ns3::PropagationDelayModel"});
}

} // namespace ns3::hopcast::sim
