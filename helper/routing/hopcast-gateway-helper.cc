// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-gateway-helper.h"

#include "ns3/hopcast-gateway-agent.h"
#include "ns3/hopcast-packets.h"
#include "ns3/hopcast-streams.h"
#include "ns3/ipv4-routing-helper.h"

#include <stdexcept>

namespace ns3::hopcast
{

GatewayHelper::GatewayHelper()
{
    m_factory.SetTypeId(GatewayAgent::GetTypeId());
}

void
GatewayHelper::Set(const std::string& name, const AttributeValue& value)
{
    m_factory.Set(name, value);
}

void
GatewayHelper::AddNetwork(Ipv4Address network, Ipv4Mask mask)
{
    if (m_networks.size() == HC_MAX_NETWORKS)
    {
        throw std::invalid_argument("a gateway announces at most " +
                                    std::to_string(HC_MAX_NETWORKS) + " networks");
    }
    m_networks.push_back(ToNetwork(network, mask));
}

Ptr<GatewayAgent>
GatewayHelper::GetAgent(Ptr<Node> node, bool isAdHoc) const
{
    std::string name = "node " + std::to_string(node->GetId());
    auto ipv4 = node->GetObject<Ipv4>();
    if (!ipv4)
    {
        throw std::invalid_argument("install the Internet stack on " + name + " before gateways");
    }
    Ptr<Ipv4RoutingProtocol> routing = GetUnicastRouting(ipv4);
    if (bool(Ipv4RoutingHelper::GetRouting<RoutingProtocol>(routing)) != isAdHoc)
    {
        throw std::invalid_argument(
            name + (isAdHoc ? " runs none of hopcast's unicast protocols, which gateways need"
                            : " runs an ad hoc protocol, and so cannot be a wired router"));
    }
    if (!isAdHoc && !Ipv4RoutingHelper::GetRouting<Ipv4StaticRouting>(routing))
    {
        throw std::invalid_argument(name + " needs Ipv4StaticRouting to be a router");
    }
    auto agent = node->GetObject<GatewayAgent>();
    if (!agent)
    {
        agent = m_factory.Create<GatewayAgent>();
        agent->AssignStreams(streams::OfNode(streams::GATEWAYS, node->GetId()));
        agent->Attach(node);
    }
    return agent;
}

void
GatewayHelper::Install(const NodeContainer& nodes,
                       const NodeContainer& gateways,
                       const NodeContainer& routers) const
{
    NodeContainer adHoc(nodes, gateways);
    NodeContainer peers(gateways, routers);
    for (auto node = adHoc.Begin(); node != adHoc.End(); ++node)
    {
        GetAgent(*node, true);
    }
    for (auto router = routers.Begin(); router != routers.End(); ++router)
    {
        GetAgent(*router, false);
    }
    for (auto gateway = gateways.Begin(); gateway != gateways.End(); ++gateway)
    {
        Ptr<GatewayAgent> agent = GetAgent(*gateway, true);
        agent->MakeGateway(m_networks);
        for (auto peer = peers.Begin(); peer != peers.End(); ++peer)
        {
            if (*peer != *gateway)
            {
                agent->AddPeer(*peer);
            }
        }
    }
}

} // namespace ns3::hopcast
