// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-routing-helper.h"

#include "ns3/hopcast-attributes.h"
#include "ns3/hopcast-routing-protocol.h"

#include <stdexcept>

namespace ns3::hopcast
{

RoutingHelper::RoutingHelper(const std::string& protocol, const std::string& family)
{
    std::string allowed;
    for (size_t i = 0; i < hc_protocol_count(); i++)
    {
        std::string name = hc_protocol_describe(hc_protocol_at(i))->name;
        if (name.rfind(family, 0) != 0)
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
        if (auto protocol = (*node)->GetObject<RoutingProtocol>(m_factory.GetTypeId()))
        {
            next += protocol->AssignStreams(next);
        }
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
