// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_CORE_NODE_H
#define HOPCAST_CORE_NODE_H

#include "ns3/event-id.h"
#include "ns3/hopcast-core.h"
#include "ns3/hopcast-datagram.h"
#include "ns3/node.h"
#include "ns3/random-variable-stream.h"

#include <vector>

namespace ns3::hopcast
{

/** One node of the C core, on ns-3's clock, mobility, random numbers and packets. */
class CoreNode
{
  public:
    /** Where the core's decisions go. */
    class Output
    {
      public:
        virtual ~Output() = default;
        virtual void SendControl(Ipv4Address to, Ptr<Packet> message) = 0;
        /** The header has the TTL to send with. `isOwn` marks a packet on its first hop. */
        virtual void Forward(const Datagram& datagram, bool isOwn, Ipv4Address nextHop) = 0;
        /** Called after the core has returned, so an application may react in any way. */
        virtual void Deliver(const Datagram& datagram) = 0;
        virtual void Drop(const Datagram& datagram, hc_drop_reason reason) = 0;
        virtual void Report(hc_event event, Ipv4Address subject) = 0;
    };

    CoreNode(Ptr<Node> node, Ptr<UniformRandomVariable> random, Output& output);
    ~CoreNode();
    CoreNode(const CoreNode&) = delete;
    CoreNode& operator=(const CoreNode&) = delete;

    void Start(const hc_protocol* protocol, const std::vector<double>& params, Ipv4Address address);
    /** Forgets all state, and drops the packets that it holds. */
    void Stop();
    bool IsRunning() const;

    /** The following need a running node. */
    void Originate(const Datagram& datagram);
    void ReceiveData(Ipv4Address from, const Datagram& datagram);
    void ReceiveControl(Ipv4Address from, Ptr<const Packet> message);
    void DataFailed(Ipv4Address neighbour, const Datagram& datagram);
    void ControlFailed(Ipv4Address neighbour, Ptr<const Packet> message);
    std::vector<hc_route> GetRoutes() const;

  private:
    struct Host;

    void Advance();
    /** Follows every call into the core. */
    void Settle();

    Ptr<Node> m_node;
    Ptr<UniformRandomVariable> m_random;
    Output& m_output;
    hc_node* m_core{nullptr};
    EventId m_wakeUp;
    hc_time m_wakeUpTime{HC_NEVER};
    std::vector<Datagram> m_deliveries;
};

} // namespace ns3::hopcast

#endif
