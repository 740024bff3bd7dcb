// SPDX-License-Identifier: GPL-2.0-only
/* What the attributes of ns-3's applications say of their traffic. */
#ifndef HOPCAST_STOCK_APPLICATIONS_H
#define HOPCAST_STOCK_APPLICATIONS_H

#include "ns3/application.h"
#include "ns3/inet-socket-address.h"

#include <optional>

namespace ns3::hopcast
{

/** Where a sender sends, if it is one and that is an IPv4 address. */
std::optional<InetSocketAddress> GetRemote(const Application& application);

/** The port that it sends to or listens on. */
std::optional<uint16_t> GetPort(const Application& application);

/**
 * Counts the packets that a UdpClient or an OnOffApplication has not reported, because its socket
 * refused them. They show as gaps in its steady pace.
 */
class Pace
{
  public:
    explicit Pace(Ptr<Application> sender);

    void NoteSent(Time windowStart, Time windowStop);
    /** Within the window, up to now. */
    uint64_t CountMissing(Time windowStart, Time windowStop) const;

  private:
    /** Empty if the sender has pauses of its own. */
    std::optional<Time> GetInterval() const;
    bool HasFinished() const;
    uint64_t CountSinceLast(Time windowStart, Time windowStop) const;
    Time GetTime(const std::string& attribute) const;

    Ptr<Application> m_sender;
    Time m_installed; //!< from when its start and stop count
    std::optional<Time> m_last;
    Time m_lastInterval;
    uint64_t m_sent{0};
    uint64_t m_missing{0};
};

} // namespace ns3::hopcast

#endif
