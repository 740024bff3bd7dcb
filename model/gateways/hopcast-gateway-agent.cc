// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-gateway-agent.h"

#include "hopcast-wires.h"

#include "ns3/hopcast-node-stack.h"
#include "ns3/hopcast-static-routes.h"
#include "ns3/hopcast-warnings.h"
#include "ns3/ipv4-routing-helper.h"
#include "ns3/node-list.h"

#include <algorithm>
#include <utility>

namespace ns3::hopcast
{

NS_OBJECT_ENSURE_REGISTERED(GatewayAgent);

namespace
{

constexpr double POLL_S = 1;

bool
Overlap(const hc_network& a, const hc_network& b)
{
    return uint64_t{a.address ^ b.address} >> std::max(a.host_bits, b.host_bits) == 0;
}

} // namespace

TypeId
GatewayAgent::GetTypeId()
{
    static TypeId type = AddParameters(TypeId("ns3::hopcast::GatewayAgent")
                                           .SetParent<Object>()
                                           .SetGroupName("Hopcast")
                                           .AddConstructor<GatewayAgent>(),
                                       hc_gateway_protocol());
    return type;
}

GatewayAgent::GatewayAgent()
    : m_random(CreateObject<UniformRandomVariable>())
{
}

GatewayAgent::~GatewayAgent() = default;

int64_t
GatewayAgent::AssignStreams(int64_t stream)
{
    m_random->SetStream(stream);
    return 1;
}

void
GatewayAgent::Attach(Ptr<Node> node)
{
    m_ipv4 = node->GetObject<Ipv4L3Protocol>();
    m_stack = NodeStack::Of(m_ipv4);
    m_routing = Ipv4RoutingHelper::GetRouting<RoutingProtocol>(GetUnicastRouting(m_ipv4));
    node->AggregateObject(this);
    Simulator::ScheduleWithContext(node->GetId(), Time(), &GatewayAgent::Begin, this);
}

void
GatewayAgent::MakeGateway(const std::vector<hc_network>& networks)
{
    m_isGateway = true;
    m_networks = networks;
    NoteInterfaces();
}

void
GatewayAgent::AddPeer(Ptr<Node> peer)
{
    m_peers.push_back(peer->GetId());
    NoteInterfaces();
}

void
GatewayAgent::DoDispose()
{
    m_routing = nullptr;
    m_stack = nullptr;
    m_ipv4 = nullptr;
    Object::DoDispose();
}

void
GatewayAgent::Begin()
{
    FixParameters();
    if (m_routing)
    {
        m_routing->m_interfacesTrace.ConnectWithoutContext(
            MakeCallback(&GatewayAgent::NoteInterfaces, this));
    }
    Poll();
    if (m_isGateway)
    {
        WarnOfMistakes();
    }
}

void
GatewayAgent::Poll()
{
    Refresh();
    if (m_isGateway)
    {
        Simulator::Schedule(Seconds(POLL_S), &GatewayAgent::Poll, this);
    }
}

void
GatewayAgent::NoteInterfaces()
{
    if (AreParametersFixed())
    {
        ScheduleCall(
            Time(),
            [this] { Refresh(); },
            GetObject<Node>()->GetId());
    }
}

// It outlasts the radio's interface, since a gateway without one still passes packets to its peers.
void
GatewayAgent::Refresh()
{
    bool isRunning = m_stack->GetNode(HC_LAYER_GATEWAYS);
    if (m_routing && !m_routing->GetCore() && !isRunning)
    {
        return;
    }
    Ipv4InterfaceAddress address =
        m_routing ? m_routing->m_address : m_ipv4->GetAddress(RoutingProtocol::LOOPBACK, 0);
    if (!isRunning || address != m_address)
    {
        m_address = address;
        auto report = [this](hc_event event, Ipv4Address subject) {
            m_routing ? m_routing->m_eventTrace(event, subject) : void();
        };
        m_stack->Start(hc_gateway_protocol(),
                       GetParameters(),
                       address,
                       {m_random, report, nullptr, [this] { SetHostRoutes(); }});
    }
    if (m_isGateway)
    {
        std::vector<hc_network> networks = FindNetworks();
        m_stack->CallLayer(HC_LAYER_GATEWAYS,
                           hc_gateway_announce,
                           networks.data(),
                           networks.size());
    }
    for (uint32_t peer : m_peers)
    {
        Wires wires = NodeList::GetNode(peer)->GetObject<GatewayAgent>()->GetWires();
        if (std::optional<Ipv4Address> wired = wires.FindAddressFor(GetWires()))
        {
            m_stack->CallLayer(HC_LAYER_GATEWAYS, hc_gateway_add_peer, wired->Get());
        }
    }
}

Wires
GatewayAgent::GetWires() const
{
    return {m_ipv4, m_routing ? m_routing->m_interface : std::nullopt};
}

std::vector<hc_network>
GatewayAgent::FindNetworks() const
{
    std::vector<hc_network> routed;
    for (const auto& [address, mask] : GetWires().FindNetworks(*m_routing->GetStaticRouting()))
    {
        routed.push_back(ToNetwork(address, mask));
    }
    std::vector<hc_network> named;
    for (const hc_network& network : m_networks)
    {
        auto overlaps = [&](const hc_network& other) { return Overlap(network, other); };
        named.insert(named.end(), std::any_of(routed.begin(), routed.end(), overlaps), network);
    }
    return m_networks.empty() ? routed : named;
}

void
GatewayAgent::WarnOfMistakes() const
{
    std::string name = "The gateway on node " + std::to_string(GetObject<Node>()->GetId());
    std::vector<hc_network> networks = FindNetworks();
    if (networks.size() < m_networks.size())
    {
        Warn(name + " has no static route to a network of AddNetwork, and does not announce it.");
    }
    else if (networks.empty())
    {
        Warn(name + " has no second interface that is up and has an address.");
    }
    if (networks.size() > HC_MAX_NETWORKS)
    {
        Warn(name + " announces only its first " + std::to_string(HC_MAX_NETWORKS) +
             " networks. Give GatewayHelper::AddNetwork fewer and larger ones.");
    }
    if (HasGlobalRouting(GetUnicastRouting(m_ipv4)))
    {
        Warn(name + " announces and uses its static routes only, and none of Ipv4GlobalRouting.");
    }
    hc_network home = ToNetwork(m_address.GetLocal(), m_address.GetMask());
    auto holdsHome = [&](const hc_network& network) { return Overlap(network, home); };
    if (home.host_bits == 0 && std::any_of(networks.begin(), networks.end(), holdsHome))
    {
        Warn(name + " announces a network that holds the ad hoc addresses. With masks of 32 "
                    "bits, packets between ad hoc nodes then go to the gateway.");
    }
}

void
GatewayAgent::SetHostRoutes()
{
    for (const hc_route& route :
         m_routing ? std::vector<hc_route>() : m_stack->GetRoutes(HC_LAYER_GATEWAYS))
    {
        if (std::exchange(m_hostRoutes[route.destination], route.expires) != route.expires &&
            !GetWires().SetHostRoute(Ipv4Address(route.destination), Ipv4Address(route.next_hop)))
        {
            Warn("Node " + std::to_string(GetObject<Node>()->GetId()) +
                 " is to route to the gateways, but shares no link with one of them.");
        }
    }
}

Ipv4Address
GatewayAgent::GetGateway(Ipv4Address destination)
{
    hc_node* core = m_stack ? m_stack->GetNode(HC_LAYER_GATEWAYS) : nullptr;
    return Ipv4Address(core ? hc_node_next_hop(core, Now().GetNanoSeconds(), destination.Get())
                            : 0);
}

} // namespace ns3::hopcast
