// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_GATEWAY_AGENT_H
#define HOPCAST_GATEWAY_AGENT_H

#include "ns3/hopcast-routing-protocol.h"

#include <map>

namespace ns3::hopcast
{

class Wires;

/**
 * The core's gateway mechanism, beside a node's unicast protocol. It tells the core what the node's
 * wires lead to. On a node without such a protocol, it keeps static routes to the ad hoc nodes.
 */
class GatewayAgent : public Object, public Parameterised
{
  public:
    static TypeId GetTypeId();

    GatewayAgent();
    ~GatewayAgent() override;

    /** Aggregates itself to the node, and starts with the simulation. */
    void Attach(Ptr<Node> node);
    /** It announces these networks or, with none, all that its static routes lead to by wire. */
    void MakeGateway(const std::vector<hc_network>& networks);
    /** Another gateway, or a router, that is to be told which nodes this gateway serves. */
    void AddPeer(Ptr<Node> peer);

    /** @return the number of streams taken */
    int64_t AssignStreams(int64_t stream);

    /** The gateway that a packet for this address would go to; 0.0.0.0 if there is none. */
    Ipv4Address GetGateway(Ipv4Address destination);

  private:
    void DoDispose() override;
    void Begin();
    void NoteInterfaces();
    /** Starts the core anew for a new address, and tells it the networks and peers. */
    void Refresh();
    /** Static routes change without a word, so a gateway looks at them again and again. */
    void Poll();
    void WarnOfMistakes() const;
    std::vector<hc_network> FindNetworks() const;
    /** On a router: follows what the gateways have told it. */
    void SetHostRoutes();
    Wires GetWires() const;

    Ptr<Ipv4L3Protocol> m_ipv4;
    Ptr<NodeStack> m_stack;
    Ptr<UniformRandomVariable> m_random;
    Ptr<RoutingProtocol> m_routing; //!< null on a router
    Ipv4InterfaceAddress m_address;
    bool m_isGateway{false};
    std::vector<hc_network> m_networks;
    std::vector<uint32_t> m_peers; //!< by node ID
    std::map<hc_addr, hc_time> m_hostRoutes;
};

} // namespace ns3::hopcast

#endif
