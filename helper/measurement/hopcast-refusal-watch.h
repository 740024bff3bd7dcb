// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_REFUSAL_WATCH_H
#define HOPCAST_REFUSAL_WATCH_H

#include "ns3/hopcast-connections.h"
#include "ns3/ipv4-header.h"
#include "ns3/node.h"
#include "ns3/socket.h"

#include <functional>
#include <memory>
#include <optional>

namespace ns3::hopcast
{

/**
 * Sees the datagrams that a node's UDP sockets refuse for want of a route. They never reach UDP,
 * and most senders do not report them. Only the routing protocol's RouteOutput is asked.
 */
class RefusalWatch
{
  public:
    struct Refusal
    {
        Ipv4Address to;
        uint32_t bytes;
        uint16_t localPort;             //!< 0 if it is not known
        Ptr<Socket> socket{};           //!< null if it is not known
        std::optional<uint16_t> port{}; //!< known only if the socket is connected
    };

    using Listener = std::function<void(const Refusal& refusal)>;

    RefusalWatch(Ptr<Node> node, Listener listener);

    /** The sender of this packet reports for itself what becomes of it. */
    void Ignore(uint64_t uid);
    /** That sender's socket has refused it. */
    void NoteReported();

    /** The port whose socket is being handed a datagram, and may answer it; 0 for none. */
    void SetAnsweringPort(uint16_t port);

    /** What a socket has refused that the listener was not told of, if anything. */
    std::optional<std::string> FindUnseen();

  private:
    void Listen();
    void NoteNoRoute(Ptr<const Packet> packet, const Ipv4Header& header);
    /** Finds the socket of the latest refusal, which has left RouteOutput by now. */
    void Settle();
    /** Null if no socket shows the error. The one that does no longer shows it. */
    Ptr<Socket> TakeRefuser();
    void Later(void (RefusalWatch::*action)());

    Ptr<Node> m_node;
    Listener m_listener;
    std::optional<uint64_t> m_ignoredUid;
    std::optional<Refusal> m_pending;
    uint16_t m_answeringPort{0};
    std::vector<Ptr<Socket>> m_sockets; //!< the node's, as they were when it last had to look
    Connections m_connections;
    std::shared_ptr<bool> m_isAlive{std::make_shared<bool>()}; //!< for events that may outlast it
};

} // namespace ns3::hopcast

#endif
