// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-routing-helper.h"

#include "hopcast-permanent-arp.h"
#include "hopcast-protocols.h"
#include "hopcast-start-up.h"

#include "ns3/hopcast-routing-protocol.h"

#include <algorithm>
#include <boost/algorithm/string/split.hpp>
#include <stdexcept>

namespace ns3::hopcast
{

std::unique_ptr<Ipv4RoutingHelper>
MakeUnicastHelper(const std::string& name, bool fillsArp)
{
    const ProtocolInfo& protocol = GetProtocol(name);
    if (protocol.isMulticast || !protocol.makeHelper)
    {
        throw std::invalid_argument(name + " is no unicast protocol with a helper");
    }
    if (protocol.core)
    {
        return std::make_unique<RoutingHelper>(protocol.name);
    }
    return fillsArp ? WithStartUp(protocol.makeHelper, FillArpCaches) : protocol.makeHelper();
}

// ns-3's come before the one that wraps them. A protocol that has two entries takes streams once.
int64_t
AssignRoutingStreams(Ptr<Node> node, int64_t stream)
{
    int64_t next = stream;
    std::set<Ptr<Object>> done;
    std::vector<ProtocolInstance> instances = FindProtocols(node);
    std::stable_partition(instances.begin(), instances.end(), [](const ProtocolInstance& instance) {
        return !instance.protocol->core;
    });
    for (const auto& [protocol, object] : instances)
    {
        if (protocol->assignStreams && done.insert(object).second)
        {
            next += protocol->assignStreams(object, next);
        }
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
    for (const hc_protocol* candidate : GetCoreProtocols())
    {
        const hc_protocol_info* info = hc_protocol_describe(candidate);
        std::string name = info->name;
        auto begins = [&name](const std::string& prefix) { return name.rfind(prefix, 0) == 0; };
        if (std::none_of(prefixes.begin(), prefixes.end(), begins) ||
            (info->unicast != nullptr) != isMulticast)
        {
            continue;
        }
        if (name == protocol)
        {
            m_factory.SetTypeId(GetProtocolTypeId(candidate));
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
