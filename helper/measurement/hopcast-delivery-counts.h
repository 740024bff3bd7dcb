// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_DELIVERY_COUNTS_H
#define HOPCAST_DELIVERY_COUNTS_H

#include "ns3/hopcast-packet-record.h"
#include "ns3/hopcast-window.h"

#include <deque>

namespace ns3::hopcast
{

/** Sums up what was sent and what has arrived, how soon, and over how many hops. */
class DeliveryCounts
{
  public:
    explicit DeliveryCounts(const Window& window);

    void SetDeadline(Time deadline);

    void NoteSent(const PacketRecord& record);
    void NoteDelivered(const PacketRecord& record, const PacketRecord::Receiver& receiver);
    void NoteDuplicate();
    void NoteHops(size_t hops);
    /** Those that the best path to a reachable receiver needs. */
    void NoteFewestTransmissions(double expected);
    /** The record is given up, so what has not arrived is lost. */
    void NoteClosed(const PacketRecord& record);
    /** The first arrival of a watched datagram, whenever it was sent. */
    void NoteArrival(uint32_t bytes);
    /** TCP's bytes have come in order. They have a delay if they were sent within the window. */
    void NoteStreamDelivery(uint32_t bytes, std::optional<Time> delay);

    /** A node became a member, and waits for its first packet; or ceased to be one. */
    void NoteJoined(uint32_t node, Ipv4Address group);
    void NoteLeft(uint32_t node, Ipv4Address group);
    void NoteReached(uint32_t node, Ipv4Address group);

    /** The losses of the records that are still open are not among them. */
    Results GetResults() const;

  private:
    /** A packet whose deadline may be yet to come. */
    struct Recent
    {
        Time sent;
        uint32_t reachable;
        uint32_t onTime;
    };

    void NoteOnTime(Time sent);
    /** Of the packets whose deadline has passed. */
    std::optional<double> GetOnTimeRatio() const;

    const Window& m_window;
    Time m_deadline{MilliSeconds(150)};
    Results m_counts;
    uint64_t m_onTime{0};
    std::deque<Recent> m_recent;
    uint64_t m_bytesInWindow{0};
    std::vector<double> m_delays;
    Mean m_hops;
    Mean m_shortestHops;
    Mean m_fewestTransmissions;
    Mean m_joinLatency;
    std::map<std::pair<uint32_t, Ipv4Address>, Time> m_waitingSince;
};

} // namespace ns3::hopcast

#endif
