// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_TCP_STREAMS_H
#define HOPCAST_TCP_STREAMS_H

#include "ns3/ipv4-address.h"
#include "ns3/nstime.h"
#include "ns3/packet.h"

#include <deque>
#include <map>
#include <optional>
#include <vector>

namespace ns3::hopcast
{

/** Follows the bytes of TCP connections, from their first sending until all before them have come.
 */
class TcpStreams
{
  public:
    struct Delivery
    {
        uint32_t bytes;
        std::optional<Time> delay; //!< if they are measured
    };

    /** Segments have their TCP header. False if it has nothing else. */
    bool NoteSent(Ptr<const Packet> segment, Ipv4Address from, Ipv4Address to, bool isMeasured);
    /** @return the segments that are now in order */
    std::vector<Delivery> NoteReceived(Ptr<const Packet> segment, Ipv4Address from, Ipv4Address to);

  private:
    using Key = std::tuple<Ipv4Address, uint16_t, Ipv4Address, uint16_t>;

    struct Pending
    {
        int64_t end;
        uint32_t bytes;
        Time sent;
        bool isMeasured;
    };

    /** One direction of a connection. Places count bytes from the first that was seen. */
    struct Stream
    {
        uint32_t first; //!< its sequence number
        int64_t sent{0};
        int64_t inOrder{0};
        std::deque<Pending> pending{};
        std::map<int64_t, int64_t>
            early{}; //!< from the start to the end of what has come out of order

        int64_t GetPlace(uint32_t sequence) const;
    };

    std::map<Key, Stream> m_streams;
};

} // namespace ns3::hopcast

#endif
