// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_CORE_NODE_H
#define HOPCAST_CORE_NODE_H

#include "ns3/hopcast-agenda.h"
#include "ns3/hopcast-core-runner.h"
#include "ns3/hopcast-parcel.h"
#include "ns3/mobility-model.h"
#include "ns3/node.h"

#include <map>
#include <vector>

namespace ns3::hopcast
{

/** A routing protocol of the C core, on ns-3's mobility and packets. */
class CoreNode : public CoreRunner, private Agenda::Client
{
  public:
    /** Where the core's decisions go. */
    class Output
    {
      public:
        virtual ~Output() = default;
        /** Its TTL is 1, unless it has a SocketIpTtlTag. */
        virtual void SendControl(Ipv4Address to, Ptr<Packet> message) = 0;
        /** The header has the TTL to send with. `isOwn` marks a packet on its first hop. */
        virtual void Forward(const Datagram& datagram, bool isOwn, Ipv4Address nextHop) = 0;
        /** Called after the core has returned, so an application may react in any way. */
        virtual void Deliver(const Datagram& datagram) = 0;
        /** Not called for HC_DROP_NOT_NEEDED, which is no loss. */
        virtual void Drop(const Datagram& datagram, hc_drop_reason reason) = 0;
        virtual void Report(hc_event event, Ipv4Address subject) = 0;
        /** As hc_host's standing and pin. */
        virtual hc_standing GetStandingBelow(Ipv4Address node) const = 0;
        virtual void PinBelow(bool isPinned) = 0;

        /** As hc_host's queue_length. */
        virtual uint32_t GetQueueLength() const
        {
            return 0;
        }
    };

    /** The unicast protocol under a multicast one, as hc_underlay describes it. */
    class Below
    {
      public:
        virtual ~Below() = default;
        virtual void SendRouted(Ipv4Address to, Ptr<Packet> message) = 0;
        /** False if the unicast protocol refuses it for want of a route. */
        virtual bool Tunnel(const Datagram& datagram, Ipv4Address to) = 0;
        /** 0.0.0.0 without a route. Asking counts as using the route, which keeps it alive. */
        virtual Ipv4Address GetNextHop(Ipv4Address destination) const = 0;
        virtual void VisitRoutes(hc_route_visitor* visit, void* visitor) const = 0;
        virtual bool VisitNeighbours(bool withLinks,
                                     hc_neighbour_visitor* visit,
                                     void* visitor) const = 0;
    };

    CoreNode(Ptr<Node> node, Ptr<UniformRandomVariable> random, Output& output);
    ~CoreNode() override;

    /** A multicast protocol needs the underlay. */
    void Start(const hc_protocol* protocol,
               const std::vector<double>& params,
               Ipv4Address address,
               Below* underlay);
    Ipv4Address GetAddress() const;

    /** The following need a running node. */
    void Originate(const Datagram& datagram);
    void ReceiveData(Ipv4Address from, const Datagram& datagram);
    /** The caller must hold on to the parcel until this returns. */
    void ReceiveData(Ipv4Address from, const Parcel& parcel);
    void ReceiveControl(Ipv4Address from, Ptr<const Packet> message);
    void ReceiveControl(Ipv4Address from, const uint8_t* message, size_t size, uint8_t ttl = 0);
    void ReceiveManet(Ipv4Address from, Ptr<const Packet> message);
    void ReceiveManet(Ipv4Address from, const uint8_t* message, size_t size);
    void ReceiveRouted(Ipv4Address origin, uint32_t hopCount, Ptr<const Packet> message);
    void ReceiveTunnelled(const Datagram& datagram);
    /** A source of 0.0.0.0 is any source. @return whether there was room */
    bool Join(Ipv4Address group, Ipv4Address source);
    /** @return whether there was room */
    bool SetOwner(Ipv4Address group, Ipv4Address owner);
    void Leave(Ipv4Address group, Ipv4Address source);
    void Hear(Ipv4Address neighbour);
    void Overhear(Ipv4Address neighbour, const Datagram& datagram);
    void DataFailed(Ipv4Address neighbour, const Datagram& datagram);
    void ControlFailed(Ipv4Address neighbour, Ptr<const Packet> message);
    Ipv4Address GetUpstream(hc_trail& trail) const;
    Ipv4Address GetNextHop(Ipv4Address destination);
    void VisitNeighbours(bool withLinks, hc_neighbour_visitor* visit, void* visitor);

  private:
    struct Host;

    Agenda::Deadline GetDeadline() const override;
    void Act() override;
    void Settle() override;
    void Report(hc_event event, hc_addr subject) override;

    Ptr<Node> m_node;
    Output& m_output;
    Ipv4Address m_address;
    Below* m_underlay{nullptr};
    Ptr<MobilityModel> m_mobility;
    std::map<hc_addr, uint32_t> m_located; //!< the ID of the node that last had each address
    Agenda m_agenda;
    std::vector<Datagram> m_deliveries;
};

} // namespace ns3::hopcast

#endif
