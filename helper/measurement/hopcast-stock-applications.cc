// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-stock-applications.h"

#include "ns3/node.h"
#include "ns3/object-ptr-container.h"
#include "ns3/udp-l4-protocol.h"
#include "ns3/uinteger.h"

namespace ns3::hopcast
{

namespace
{

/** 0 if it has no such attribute. */
uint64_t
GetCount(const Application& application, const std::string& attribute)
{
    UintegerValue count(0);
    application.GetAttributeFailSafe(attribute, count);
    return count.Get();
}

} // namespace

std::optional<InetSocketAddress>
GetRemote(const Application& application)
{
    AddressValue remote;
    bool hasPort = application.GetAttributeFailSafe("Remote", remote) ||
                   !application.GetAttributeFailSafe("RemoteAddress", remote);
    if (Ipv4Address::IsMatchingType(remote.Get()))
    {
        return InetSocketAddress(Ipv4Address::ConvertFrom(remote.Get()),
                                 hasPort ? 0 : GetCount(application, "RemotePort"));
    }
    return InetSocketAddress::IsMatchingType(remote.Get())
               ? std::optional(InetSocketAddress::ConvertFrom(remote.Get()))
               : std::nullopt;
}

std::optional<uint16_t>
GetPort(const Application& application)
{
    if (std::optional<InetSocketAddress> remote = GetRemote(application))
    {
        return remote->GetPort();
    }
    uint64_t port = GetCount(application, "Port");
    if (AddressValue local; application.GetAttributeFailSafe("Local", local) &&
                            InetSocketAddress::IsMatchingType(local.Get()) &&
                            (port == 0 || port > UINT16_MAX))
    {
        port = InetSocketAddress::ConvertFrom(local.Get()).GetPort();
    }
    return port > 0 && port <= UINT16_MAX ? std::optional<uint16_t>(port) : std::nullopt;
}

std::vector<Ptr<Socket>>
GetUdpSockets(const Node& node)
{
    ObjectPtrContainerValue list;
    if (auto udp = node.GetObject<UdpL4Protocol>())
    {
        udp->GetAttribute("SocketList", list);
    }
    std::vector<Ptr<Socket>> sockets;
    for (auto socket = list.Begin(); socket != list.End(); ++socket)
    {
        sockets.push_back(DynamicCast<Socket>(socket->second));
    }
    return sockets;
}

uint16_t
GetLocalPort(const Socket& socket)
{
    Address local;
    socket.GetSockName(local);
    return InetSocketAddress::IsMatchingType(local)
               ? InetSocketAddress::ConvertFrom(local).GetPort()
               : 0;
}

} // namespace ns3::hopcast
