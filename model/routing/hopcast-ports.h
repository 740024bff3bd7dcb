// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_PORTS_H
#define HOPCAST_PORTS_H

#include "ns3/hopcast-stack.h"
#include "ns3/socket.h"

#include <functional>
#include <map>

namespace ns3::hopcast
{

/** A node's UDP sockets on the ports of its stack. */
class Ports
{
  public:
    using Receiver = std::function<void(const hc_udp&, Packet& payload)>;

    /** Neighbours are heard on this device alone. Aborts if a port is taken. */
    void Listen(Ptr<Node> node,
                const hc_protocol* protocol,
                Ptr<NetDevice> device,
                const Receiver& receive);
    /** To the datagram's peer, port and TTL. False if IP has no route. */
    bool Send(const hc_udp& datagram, Ptr<Packet> payload);

  private:
    std::map<uint16_t, Ptr<Socket>> m_sockets;
};

} // namespace ns3::hopcast

#endif
