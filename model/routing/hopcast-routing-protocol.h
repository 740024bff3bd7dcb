// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_ROUTING_PROTOCOL_H
#define HOPCAST_ROUTING_PROTOCOL_H

#include "ns3/hopcast-attributes.h"
#include "ns3/hopcast-compat.h"
#include "ns3/hopcast-core.h"
#include "ns3/ipv4-l3-protocol.h"
#include "ns3/ipv4-static-routing.h"
#include "ns3/random-variable-stream.h"
#include "ns3/traced-callback.h"

namespace ns3::hopcast
{

class NodeStack;

/**
 * Any protocol of the core, as ns-3's IP layer sees it. It makes no routing decision.
 * MulticastProtocol adds to it what groups need.
 *
 * Each protocol is a TypeId of its own below this one, whose
 * attributes are the protocol's parameters. A node's own packets go through the loopback device,
 * which is how they reach the core complete with their headers.
 */
class RoutingProtocol : public Ipv4RoutingProtocol, public Parameterised
{
  public:
    static TypeId GetTypeId();

    RoutingProtocol();
    ~RoutingProtocol() override;

    /** Signature of the trace source Drop. */
    using DropCallback = void (*)(Ptr<const Packet> payload,
                                  const Ipv4Header& header,
                                  hc_drop_reason reason);
    /** Signature of the trace source NoRoute. The packet may be null. */
    using NoRouteCallback = void (*)(Ptr<const Packet> packet, const Ipv4Header& header);
    /** Signature of the trace source Event. */
    using EventCallback = void (*)(hc_event event, Ipv4Address subject);

    const hc_protocol_info& GetInfo() const;

    /** The protocol that this one wraps, or null. */
    virtual Ptr<Ipv4RoutingProtocol> GetUnicast() const;

    /** The table for destinations beyond the node's other interfaces. */
    virtual Ptr<Ipv4StaticRouting> GetStaticRouting() const;

    std::vector<hc_route> GetRoutes() const;
    /** Shows the neighbours, if the protocol senses them. */
    void VisitNeighbours(bool withLinks, hc_neighbour_visitor* visit, void* visitor);

    /** As hc_node_next_hop: the route counts as in use. 0.0.0.0 without one. */
    Ipv4Address UseRoute(Ipv4Address destination);

    /** What the node knows of its link to a neighbour. */
    hc_link GetLink(Ipv4Address neighbour) const;
    /** Tells the protocol that a neighbour has given up this address. */
    void RetireNeighbour(Ipv4Address address);

    /** The interface that the attribute Interface names, if it names one. */
    std::optional<uint32_t> GetChosenInterface() const;

    /** The place of this node or a neighbour among the protocol's clusters, if it forms any. */
    hc_standing GetStanding(Ipv4Address node) const;
    /** Makes the node a clusterhead whoever its neighbours are, or lets it be elected again. */
    void Pin(bool isPinned);

    /** @return the number of streams taken */
    int64_t AssignStreams(int64_t stream);

    Ptr<Ipv4Route> RouteOutput(Ptr<Packet> packet,
                               const Ipv4Header& header,
                               Ptr<NetDevice> device,
                               Socket::SocketErrno& error) override;
    bool RouteInput(Ptr<const Packet> packet,
                    const Ipv4Header& header,
                    Ptr<const NetDevice> device,
                    RouteInputArgument<UnicastForwardCallback> forward,
                    RouteInputArgument<MulticastForwardCallback> forwardToGroup,
                    RouteInputArgument<LocalDeliverCallback> deliver,
                    RouteInputArgument<ErrorCallback> drop) override;
    void NotifyInterfaceUp(uint32_t interface) override;
    void NotifyInterfaceDown(uint32_t interface) override;
    void NotifyAddAddress(uint32_t interface, Ipv4InterfaceAddress address) override;
    void NotifyRemoveAddress(uint32_t interface, Ipv4InterfaceAddress address) override;
    void SetIpv4(Ptr<Ipv4> ipv4) override;
    void PrintRoutingTable(Ptr<OutputStreamWrapper> stream,
                           Time::Unit unit = Time::S) const override;

  protected:
    void DoDispose() override;

    /** Starts the protocol, once the ad hoc interface is up. */
    virtual void StartCore();
    /** Null unless the protocol runs. */
    hc_node* GetCore() const;
    Ptr<Ipv4Route> GetLoopbackRoute(Ipv4Address destination) const;
    /** What RouteOutput returns when it has no route. */
    Ptr<Ipv4Route> Refuse(Ptr<const Packet> packet,
                          const Ipv4Header& header,
                          Socket::SocketErrno& error) const;

    static constexpr uint32_t LOOPBACK = 0;

    Ptr<Ipv4L3Protocol> m_ipv4;
    const hc_protocol* m_protocol{nullptr};
    Ptr<NodeStack> m_stack;
    std::optional<uint32_t> m_interface;
    Ipv4InterfaceAddress m_address;

  private:
    friend class GatewayAgent;

    void Begin();
    /** Starts, stops or restarts the core to match the state of the ad hoc interface. */
    void FollowInterface();
    void MeetNeeds() const;
    /** The static route that a packet takes instead of the ad hoc protocol, or null. */
    Ptr<Ipv4Route> FindStaticRoute(Ipv4Address destination, Ptr<NetDevice> device) const;

    uint32_t m_chosenInterface{0};
    bool m_bypassesIp{true};
    Ptr<UniformRandomVariable> m_random;
    Ptr<Ipv4StaticRouting> m_staticRouting;

    TracedCallback<> m_interfacesTrace; //!< an interface or an address has changed
    TracedCallback<Ptr<const Packet>, const Ipv4Header&, hc_drop_reason> m_dropTrace;
    TracedCallback<Ptr<const Packet>, const Ipv4Header&> m_noRouteTrace;
    TracedCallback<hc_event, Ipv4Address> m_eventTrace;
};

/** The node's routing protocol, or the one that it wraps if it is a MulticastProtocol. */
Ptr<Ipv4RoutingProtocol> GetUnicastRouting(Ptr<Ipv4> ipv4);

/** The interface that hopcast's protocol was told to use, or else all ad hoc ones. */
std::vector<uint32_t> FindRoutedInterfaces(Ptr<Ipv4> ipv4);

} // namespace ns3::hopcast

#endif
