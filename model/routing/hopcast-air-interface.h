// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_AIR_INTERFACE_H
#define HOPCAST_AIR_INTERFACE_H

#include "ns3/hopcast-bypass.h"
#include "ns3/hopcast-device-watch.h"
#include "ns3/hopcast-route-inquiry.h"

#include <memory>

namespace ns3::hopcast
{

/** The ad hoc interface while a stack uses it. It sends frames, and shows the stack their fates. */
class AirInterface
{
  public:
    /** The interface is that of the stack's IpPath. */
    explicit AirInterface(NodeStack& stack);
    AirInterface(const AirInterface&) = delete;
    AirInterface& operator=(const AirInterface&) = delete;
    ~AirInterface();

    /** From now on, the stack is shown the packets for other nodes too. */
    void Overhear();
    void SendPacket(const Ptr<Packet>& payload, const hc_packet& packet, hc_hop to);
    /** A payload that IP is to give a header. */
    void SendNew(const Ptr<Packet>& payload, uint8_t protocol, hc_hop to, hc_udp fields) const;

    DeviceWatch device;
    std::unique_ptr<Bypass> bypass; //!< or null
    RouteInquiry inquiry;

  private:
    void NoteOverheard(Ptr<NetDevice>,
                       Ptr<const Packet> packet,
                       uint16_t,
                       const Address& from,
                       const Address&,
                       NetDevice::PacketType type);
    void NoteFate(const Address& to, hc_frame_fate fate, Ptr<const Packet> packet);

    NodeStack& m_stack;
    Ptr<Node> m_node;
    Connections m_connections;
    Node::ProtocolHandler m_overhear;
};

} // namespace ns3::hopcast

#endif
