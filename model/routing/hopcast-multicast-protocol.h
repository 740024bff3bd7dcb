// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_MULTICAST_PROTOCOL_H
#define HOPCAST_MULTICAST_PROTOCOL_H

#include "ns3/hopcast-connections.h"
#include "ns3/hopcast-routing-protocol.h"
#include "ns3/hopcast-unicast-access.h"

#include <set>

namespace ns3::hopcast
{

/**
 * A multicast protocol, as ns-3's IP layer sees it. It is the node's top routing protocol, gives
 * group packets to the core, and all else to the unicast protocol that it wraps.
 */
class MulticastProtocol : public RoutingProtocol
{
  public:
    static TypeId GetTypeId();

    using AccessFinder = std::function<UnicastAccess(Ptr<Node>)>;

    /** Must come before SetIpv4. The finder is asked once the interface is up. */
    void SetUnicast(Ptr<Ipv4RoutingProtocol> unicast, AccessFinder findAccess = nullptr);
    Ptr<Ipv4RoutingProtocol> GetUnicast() const override;

    bool HasTrees() const;
    /** One step of a walk up a tree, for measurement; 0.0.0.0 where it ends. */
    Ipv4Address GetUpstream(hc_trail& trail) const;

    /** That of the unicast protocol or list. Aborts if it has none. */
    Ptr<Ipv4StaticRouting> GetStaticRouting() const override;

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
    void DoInitialize() override;
    void DoDispose() override;

  private:
    void StartCore() override;
    void NoteJoin(Ipv4Address group, Ipv4Address source);
    void NoteOwner(Ipv4Address group, Ipv4Address owner);
    void CheckRoom(bool hadRoom, Ipv4Address group) const;
    void NoteLeave(Ipv4Address group, Ipv4Address source);

    Ptr<Ipv4RoutingProtocol> m_unicast;
    AccessFinder m_findAccess;
    std::set<Ipv4Address> m_firstAddresses; //!< with which the unicast protocol has started
    std::set<Ipv4Address> m_addresses;      //!< with which this one has
    Connections m_connections;
};

} // namespace ns3::hopcast

#endif
