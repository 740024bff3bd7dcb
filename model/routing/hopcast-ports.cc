// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-ports.h"

#include "hopcast-packets.h"

#include "ns3/hopcast-compat.h"
#include "ns3/inet-socket-address.h"
#include "ns3/node.h"
#include "ns3/udp-socket-factory.h"

namespace ns3::hopcast
{

namespace
{

Ptr<Socket>
Open(Ptr<Node> node, uint16_t port, Ptr<NetDevice> device, const Ports::Receiver& receive)
{
    Ptr<Socket> socket = Socket::CreateSocket(node, UdpSocketFactory::GetTypeId());
    socket->BindToNetDevice(device);
    int status = socket->Bind(InetSocketAddress(Ipv4Address::GetAny(), port));
    NS_ABORT_MSG_IF(status != 0, "hopcast needs UDP port " << port << ", which is taken.");
    socket->SetIpRecvTtl(true);
    socket->SetRecvCallback(ToCallback([port, receive](Ptr<Socket> ready) {
        Address source;
        Ptr<Packet> payload = ready->RecvFrom(source);
        SocketIpTtlTag ttl;
        payload->RemovePacketTag(ttl);
        Bytes bytes;
        CopyBytes(*payload, bytes);
        hc_addr peer = InetSocketAddress::ConvertFrom(source).GetIpv4().Get();
        receive({peer, port, ttl.GetTtl(), bytes.data(), bytes.size()}, *payload);
    }));
    return socket;
}

} // namespace

void
Ports::Listen(Ptr<Node> node,
              const hc_protocol* protocol,
              Ptr<NetDevice> device,
              const Receiver& receive)
{
    uint16_t ports[HC_MOST_PORTS];
    for (size_t i = 0, count = hc_protocol_ports(protocol, ports); i < count; i++)
    {
        Ptr<Socket>& socket = m_sockets[ports[i]];
        socket = socket ? socket : Open(node, ports[i], i == 0 ? device : nullptr, receive);
    }
    m_sockets[ports[0]]->BindToNetDevice(device);
}

bool
Ports::Send(const hc_udp& datagram, Ptr<Packet> payload)
{
    const Ptr<Socket>& socket = m_sockets.at(datagram.port);
    if (datagram.ttl > 0)
    {
        socket->SetIpTtl(datagram.ttl);
    }
    InetSocketAddress to(Ipv4Address(datagram.peer), datagram.port);
    return socket->SendTo(payload, 0, to) >= 0;
}

} // namespace ns3::hopcast
