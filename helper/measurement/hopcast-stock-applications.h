// SPDX-License-Identifier: GPL-2.0-only
/* What ns-3's applications and sockets say of their traffic. */
#ifndef HOPCAST_STOCK_APPLICATIONS_H
#define HOPCAST_STOCK_APPLICATIONS_H

#include "ns3/application.h"
#include "ns3/inet-socket-address.h"
#include "ns3/socket.h"

#include <optional>

namespace ns3::hopcast
{

/** Where a sender sends, if it is one and that is an IPv4 address. */
std::optional<InetSocketAddress> GetRemote(const Application& application);

/** The port that it sends to or listens on. */
std::optional<uint16_t> GetPort(const Application& application);

/** All that the node has, its routing protocol's too. */
std::vector<Ptr<Socket>> GetUdpSockets(const Node& node);

/** 0 unless the socket is bound, under IPv4. */
uint16_t GetLocalPort(const Socket& socket);

} // namespace ns3::hopcast

#endif
