// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_TRANSPORT_TAP_H
#define HOPCAST_TRANSPORT_TAP_H

#include "ns3/ip-l4-protocol.h"
#include "ns3/ipv4-header.h"
#include "ns3/node.h"

#include <functional>

namespace ns3::hopcast
{

/** Stands between a node's UDP or TCP and the layer below, for sockets that have no trace source.
 */
class TransportTap : public IpL4Protocol
{
  public:
    /** Packets have their UDP or TCP header. The one that is returned goes down. */
    using Sending = std::function<Ptr<Packet>(Ptr<Packet>, Ipv4Address from, Ipv4Address to)>;
    /** Must call `pass` once, which gives the packet to the sockets and says if one took it. */
    using Receiving = std::function<
        void(Ptr<const Packet>, const Ipv4Header&, const std::function<bool()>& pass)>;

    static TypeId GetTypeId();

    /** Null if the node has no such protocol. */
    static Ptr<TransportTap> Install(Ptr<Node> node,
                                     uint8_t protocol,
                                     Sending sending,
                                     Receiving receiving);

    /** From now on it only passes packets on. */
    void Mute();

    int GetProtocolNumber() const override;
    RxStatus Receive(Ptr<Packet> packet,
                     const Ipv4Header& header,
                     Ptr<Ipv4Interface> interface) override;
    RxStatus Receive(Ptr<Packet> packet,
                     const Ipv6Header& header,
                     Ptr<Ipv6Interface> interface) override;
    using IpL4Protocol::ReceiveIcmp;
    void ReceiveIcmp(Ipv4Address source,
                     uint8_t ttl,
                     uint8_t type,
                     uint8_t code,
                     uint32_t info,
                     Ipv4Address from,
                     Ipv4Address to,
                     const uint8_t payload[8]) override;
    void SetDownTarget(DownTargetCallback target) override;
    void SetDownTarget6(DownTargetCallback6 target) override;
    DownTargetCallback GetDownTarget() const override;
    DownTargetCallback6 GetDownTarget6() const override;

  private:
    void Send(Ptr<Packet> packet,
              Ipv4Address from,
              Ipv4Address to,
              uint8_t protocol,
              Ptr<Ipv4Route> route);

    IpL4Protocol* m_transport{nullptr}; //!< which owns this, as its way down
    DownTargetCallback m_down;
    Sending m_sending;
    Receiving m_receiving;
};

} // namespace ns3::hopcast

#endif
