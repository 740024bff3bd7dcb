// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_NODE_STACK_H
#define HOPCAST_NODE_STACK_H

#include "ns3/hopcast-agenda.h"
#include "ns3/hopcast-air-interface.h"
#include "ns3/hopcast-foreign-unicast.h"
#include "ns3/hopcast-locator.h"
#include "ns3/hopcast-packets.h"
#include "ns3/hopcast-ports.h"
#include "ns3/random-variable-stream.h"
#include "ns3/simulator.h"

#include <array>

namespace ns3::hopcast
{

/** Runs a node's hc_stack on ns-3's clock. The node's routing objects share it, one to a layer. */
class NodeStack : public Object, private Agenda::Client
{
  public:
    /** What the object behind a layer gives it, and is told. */
    struct Owner
    {
        Ptr<UniformRandomVariable> random;
        std::function<void(hc_event, Ipv4Address subject)> report;
        std::function<void(Ptr<const Packet>, const Ipv4Header&, hc_drop_reason)> drop;
        std::function<void()> noteDatagram; //!< after each on the layer's ports; may be empty
    };

    static TypeId GetTypeId();
    /** The node's own, which is made if need be. It sees frames only on later interfaces. */
    static Ptr<NodeStack> Of(Ptr<Ipv4> ipv4);

    /** Must come before the unicast or multicast layer starts. It lasts until both have stopped. */
    void OpenInterface(uint32_t index, bool bypassesIp, bool routesUnicast);
    void Start(const hc_protocol* protocol,
               const std::vector<double>& params,
               const Ipv4InterfaceAddress& address,
               const Owner& owner);
    void Stop(hc_layer_kind layer);
    /** Says that packets may cross the interface which the stack does not send. */
    void ExpectOtherTraffic() const;
    /** As hc_stack_receive, for the packet that IP is handling. */
    bool Receive(hc_datagram packet);
    /** Stops all for good, as soon as one of the objects that share it is disposed of. */
    void ShutDown();

    hc_stack* GetCore() const
    {
        return m_core;
    }

    /** Null unless the layer runs. */
    hc_node* GetNode(hc_layer_kind layer) const
    {
        return m_core ? hc_stack_node(m_core, layer) : nullptr;
    }

    std::vector<hc_route> GetRoutes(hc_layer_kind layer) const;

    /** Whether this is within a call into the core, as a trace's sink can be. Then stop nothing. */
    bool IsBusy() const
    {
        return m_depth > 0;
    }

    /** Calls a function of the stack at the present time. */
    template <typename Function, typename... Arguments>
    auto Call(Function function, Arguments... arguments)
    {
        Visit visit(*this);
        return function(m_core, Simulator::Now().GetNanoSeconds(), arguments...);
    }

    /** The same for a function of a running layer's node. */
    template <typename Function, typename... Arguments>
    auto CallLayer(hc_layer_kind layer, Function function, Arguments... arguments)
    {
        Visit visit(*this);
        return function(GetNode(layer), Simulator::Now().GetNanoSeconds(), arguments...);
    }

    IpPath ip;
    std::unique_ptr<AirInterface> air; //!< null while it is not open
    ForeignUnicast foreign;
    hc_reception reception{}; //!< of the frame that IP is handling

  private:
    struct Host;

    struct Visit
    {
        explicit Visit(NodeStack& visited)
            : stack(visited)
        {
            stack.m_depth++;
        }

        ~Visit()
        {
            stack.Settle();
        }

        NodeStack& stack;
    };

    /** It waits until the core has returned, so that an application may react in any way. */
    struct Delivery
    {
        Ptr<Packet> payload;
        Ipv4Header header;
        bool isFromTunnel;
    };

    void DoDispose() override;
    Agenda::Deadline GetDeadline() const override;
    void Act() override;
    void Settle();

    hc_stack* m_core{nullptr};
    unsigned m_depth{0};
    std::vector<Delivery> m_deliveries;
    Agenda m_agenda;
    std::array<Owner, HC_LAYER_COUNT> m_owners;
    Ports m_ports;
    Locator m_locator;
};

} // namespace ns3::hopcast

#endif
