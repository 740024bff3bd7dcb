// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-list-front.h"

#include "hopcast-compat.h"

#include "ns3/ipv4-list-routing.h"
#include "ns3/ipv4-route.h"

namespace ns3::hopcast
{

namespace
{

/** Takes a list's place, and passes every call on to it. */
class ListFront : public Ipv4ListRouting
{
  public:
    ListFront(Ptr<Ipv4ListRouting> list, PacketTaker taker)
        : m_list(list),
          m_taker(std::move(taker))
    {
    }

    // The list has been told already.
    void SetIpv4(Ptr<Ipv4> ipv4) override
    {
        m_node = PeekPointer(ipv4);
    }

    bool RouteInput(Ptr<const Packet> packet,
                    const Ipv4Header& header,
                    Ptr<const NetDevice> device,
                    RouteInputArgument<UnicastForwardCallback> forward,
                    RouteInputArgument<MulticastForwardCallback> toGroup,
                    RouteInputArgument<LocalDeliverCallback> deliver,
                    RouteInputArgument<ErrorCallback> drop) override
    {
        uint32_t interface = m_node->GetInterfaceForDevice(device);
        return (m_node->IsDestinationAddress(header.GetDestination(), interface) &&
                m_taker(packet, header, interface, forward, toGroup, deliver)) ||
               m_list->RouteInput(packet, header, device, forward, toGroup, deliver, drop);
    }

    Ptr<Ipv4Route> RouteOutput(Ptr<Packet> packet,
                               const Ipv4Header& header,
                               Ptr<NetDevice> device,
                               Socket::SocketErrno& error) override
    {
        return m_list->RouteOutput(packet, header, device, error);
    }

    void AddRoutingProtocol(Ptr<Ipv4RoutingProtocol> protocol, int16_t priority) override
    {
        m_list->AddRoutingProtocol(protocol, priority);
    }

    uint32_t GetNRoutingProtocols() const override
    {
        return m_list->GetNRoutingProtocols();
    }

    Ptr<Ipv4RoutingProtocol> GetRoutingProtocol(uint32_t index, int16_t& priority) const override
    {
        return m_list->GetRoutingProtocol(index, priority);
    }

    void NotifyInterfaceUp(uint32_t interface) override
    {
        m_list->NotifyInterfaceUp(interface);
    }

    void NotifyInterfaceDown(uint32_t interface) override
    {
        m_list->NotifyInterfaceDown(interface);
    }

    void NotifyAddAddress(uint32_t interface, Ipv4InterfaceAddress address) override
    {
        m_list->NotifyAddAddress(interface, address);
    }

    void NotifyRemoveAddress(uint32_t interface, Ipv4InterfaceAddress address) override
    {
        m_list->NotifyRemoveAddress(interface, address);
    }

    void PrintRoutingTable(Ptr<OutputStreamWrapper> stream, Time::Unit unit) const override
    {
        m_list->PrintRoutingTable(stream, unit);
    }

  private:
    Ptr<Ipv4ListRouting> m_list;
    PacketTaker m_taker;
    Ipv4* m_node{nullptr}; //!< which holds this
};

} // namespace

void
SeeBeforeList(Ptr<Ipv4> ipv4, PacketTaker taker)
{
    if (auto list = DynamicCast<Ipv4ListRouting>(ipv4->GetRoutingProtocol()))
    {
        ipv4->SetRoutingProtocol(CreateObject<ListFront>(list, std::move(taker)));
    }
}

} // namespace ns3::hopcast
