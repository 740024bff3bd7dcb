// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-routing-helper.h"

#include "hopcast-dsr.h"

#include "ns3/aodv-helper.h"
#include "ns3/aodv-routing-protocol.h"
#include "ns3/dsdv-helper.h"
#include "ns3/dsdv-routing-protocol.h"
#include "ns3/dsr-routing.h"
#include "ns3/hopcast-attributes.h"
#include "ns3/hopcast-routing-protocol.h"
#include "ns3/olsr-helper.h"
#include "ns3/olsr-routing-protocol.h"

#include <boost/algorithm/string/split.hpp>
#include <stdexcept>

namespace ns3::hopcast
{

namespace
{

template <typename Protocol>
void
AssignIfPresent(Ptr<Node> node, TypeId type, int64_t& stream)
{
    if (auto protocol = node->GetObject<Protocol>(type))
    {
        stream += protocol->AssignStreams(stream);
    }
}

template <typename... Protocols>
void
AssignThosePresent(Ptr<Node> node, int64_t& stream)
{
    (AssignIfPresent<Protocols>(node, Protocols::GetTypeId(), stream), ...);
}

} // namespace

std::unique_ptr<Ipv4RoutingHelper>
MakeUnicastHelper(const std::string& protocol)
{
    if (protocol == "aodv")
    {
        return std::make_unique<AodvHelper>();
    }
    if (protocol == "olsr")
    {
        return std::make_unique<OlsrHelper>();
    }
    if (protocol == "dsdv")
    {
        return std::make_unique<DsdvHelper>();
    }
    if (protocol == "dsr")
    {
        return MakeDsrHelper(DsrHelper());
    }
    return std::make_unique<RoutingHelper>(protocol);
}

int64_t
AssignRoutingStreams(Ptr<Node> node, int64_t stream)
{
    int64_t next = stream;
    AssignThosePresent<aodv::RoutingProtocol,
                       olsr::RoutingProtocol,
                       dsdv::RoutingProtocol,
                       dsr::DsrRouting>(node, next);
    for (size_t i = 0; i < hc_protocol_count(); i++)
    {
        AssignIfPresent<RoutingProtocol>(node, GetProtocolTypeId(hc_protocol_at(i)), next);
    }
    return next - stream;
}

RoutingHelper::RoutingHelper(const std::string& protocol, const std::string& family)
    : RoutingHelper(protocol, family, false)
{
}

RoutingHelper::RoutingHelper(const std::string& protocol,
                             const std::string& family,
                             bool isMulticast)
{
    std::vector<std::string> prefixes;
    boost::split(prefixes, family, [](char letter) { return letter == '|'; });
    std::string allowed;
    for (size_t i = 0; i < hc_protocol_count(); i++)
    {
        const hc_protocol_info* info = hc_protocol_describe(hc_protocol_at(i));
        std::string name = info->name;
        auto begins = [&name](const std::string& prefix) { return name.rfind(prefix, 0) == 0; };
        if (std::none_of(prefixes.begin(), prefixes.end(), begins) ||
            (info->unicast != nullptr) != isMulticast)
        {
            continue;
        }
        if (name == protocol)
        {
            m_factory.SetTypeId(GetProtocolTypeId(hc_protocol_at(i)));
            return;
        }
        allowed += " " + name;
    }
    throw std::invalid_argument("no protocol '" + protocol + "' here; allowed:" + allowed);
}

void
RoutingHelper::Set(const std::string& name, const AttributeValue& value)
{
    m_factory.Set(name, value);
}

int64_t
RoutingHelper::AssignStreams(NodeContainer nodes, int64_t stream)
{
    int64_t next = stream;
    for (auto node = nodes.Begin(); node != nodes.End(); ++node)
    {
        NS_ABORT_MSG_UNLESS((*node)->GetObject<Ipv4>(),
                            "Install the Internet stack before assigning streams.");
        next += AssignRoutingStreams(*node, next);
    }
    return next - stream;
}

RoutingHelper*
RoutingHelper::Copy() const
{
    return new RoutingHelper(*this);
}

Ptr<Ipv4RoutingProtocol>
RoutingHelper::Create(Ptr<Node> node) const
{
    auto protocol = m_factory.Create<RoutingProtocol>();
    node->AggregateObject(protocol);
    return protocol;
}

} // namespace ns3::hopcast
