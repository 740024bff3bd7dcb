// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_PORT_WATCH_H
#define HOPCAST_PORT_WATCH_H

#include "ns3/hopcast-datagram.h"
#include "ns3/hopcast-node-directory.h"
#include "ns3/nstime.h"

#include <set>

namespace ns3::hopcast
{

/**
 * The ports that are watched, and who uses which.
 *
 * A socket that refuses a packet does not say for which port it was. That is inferred from the
 * ports that the socket has sent to, and from those that the destination listens on.
 */
class PortWatch
{
  public:
    /** A socket that is not connected, and an address that it sends to. */
    struct Sender
    {
        uint32_t node;
        uint16_t localPort;
        Ipv4Address to;

        bool operator<(const Sender& other) const;
    };

    explicit PortWatch(NodeDirectory& nodes);

    /** False if it was watched already. */
    bool Watch(uint16_t port);
    bool IsWatched(uint16_t port) const;
    /** Whether it comes from or goes to a port that is watched. */
    bool IsOnWatchedPort(const Datagram& datagram) const;
    /** Whether it comes from or goes to the port of any application, watched or not. */
    bool IsOfAnApplication(const Datagram& datagram);

    /** A protocol that hopcast does not know broadcasts its messages to this port. */
    void NoteRoutingPort(uint16_t port);
    void NoteSent(const Sender& sender, uint16_t port);

    /** Whether to count a packet that the sender has refused just now, by what is known so far. */
    bool JudgeRefusal(const Sender& sender);
    /** A sender whose refusals the whole run leaves open, or shows to have been misjudged. */
    std::optional<Sender> FindDoubtful();

  private:
    /** A set of these two. */
    using Kinds = uint8_t;
    static constexpr Kinds WATCHED = 1;
    static constexpr Kinds OTHER = 2;

    bool IsOfRouting(uint16_t port) const;
    const std::set<uint16_t>& GetApplicationPorts();
    Kinds FindListeners(Ipv4Address address);
    /** The kinds of port that the sender may send to. */
    Kinds Infer(const Sender& sender);

    NodeDirectory& m_nodes;
    std::set<uint16_t> m_watched;
    std::set<uint16_t> m_ofApplications;
    Time m_applicationsUntil{Time::Min()}; //!< when they are to be read anew
    std::set<uint16_t> m_ofRouting;
    std::set<uint16_t> m_others; //!< that have been sent to
    std::map<Sender, Kinds> m_sent;
    std::map<Sender, Kinds> m_judged;
};

} // namespace ns3::hopcast

#endif
