// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_PACKET_RECORD_H
#define HOPCAST_PACKET_RECORD_H

#include "ns3/hopcast-oracle.h"
#include "ns3/hopcast-packet-log.h"
#include "ns3/hopcast-results.h"
#include "ns3/hopcast-trace-writer.h"
#include "ns3/ipv4-address.h"
#include "ns3/nstime.h"

namespace ns3::hopcast
{

/** Where one measured packet has been, and what became of it. */
struct PacketRecord
{
    /** In the place of a node, for an address that no node has. */
    static constexpr uint32_t NOBODY = UINT32_MAX;

    /** A node sent on the copy that it had from the step of index `previous`. */
    struct Step
    {
        uint32_t node;
        uint32_t previous;
        Time time; //!< of its latest sending
    };

    /** A node, and the last step of the copy that it has. That step may be its own. */
    struct Place
    {
        uint32_t node;
        uint32_t step;
    };

    struct Receiver
    {
        uint32_t node;
        std::optional<uint32_t> shortestHops{};
        std::optional<uint32_t> lastStep{}; //!< empty if it has crossed no radio
        bool isServed{false};
        bool wasInEarshot{false}; //!< of a node that sent a group's packet
        Time arrival{};
    };

    Time sent;
    uint32_t bytes; //!< of its payload
    std::optional<Ipv4Address> group;
    std::vector<Receiver> receivers;
    std::vector<Step> steps; //!< the first is the source's
    uint64_t numberInFlow{0};
    const char* dropReason{nullptr};
    const char* failureCause{nullptr}; //!< of its last failure, if that was on no link
    uint32_t reach{UINT32_MAX};        //!< the most hops that its protocol can bridge
    uint16_t fragmentBytes{0};         //!< of each but the last
    uint8_t highestTtl{0};             //!< that it had on the air; 0 while it has not been there
    bool hasSpentTtl{false};           //!< a copy was on the air that nobody could pass on
    uint32_t transmissions{0};
    Place dropPlace{};                    //!< if it has a dropReason
    std::optional<Place> lastReception{}; //!< of a unicast packet, if tables are written
    std::unique_ptr<PacketLog> log{};     //!< null unless a trace is written

    uint32_t GetSource() const
    {
        return steps.front().node;
    }

    /** The source and the destination of a unicast packet. */
    std::pair<uint32_t, uint32_t> GetFlow() const
    {
        return {GetSource(), receivers.front().node};
    }

    bool HasArrivedEverywhere() const;
    /** From the receiver back to the source. */
    std::vector<uint32_t> GetPath(const Receiver& receiver) const;
    /** Empty unless it has reached the receiver, over a radio. */
    std::optional<uint32_t> CountHops(const Receiver& receiver) const;
    /** From the source to the receiver or, if it is lost, as far as it came. */
    std::vector<uint32_t> FindWay(const Receiver& receiver) const;
    /** The node that dropped it, or else the last that had it. A group's packet has no last. */
    std::optional<uint32_t> FindLoser(const Receiver& receiver) const;

    /** Why it has not reached this receiver, as a key of Results::drops and of Results::losses. */
    const char* FindReason(const Receiver& receiver) const;
    const char* FindCause(const Receiver& receiver) const;
    void CountLosses(Results& results) const;

    Trail GetTrail() const;
    void WriteTo(const TraceWriter& trace, uint64_t uid) const;

  private:
    /** Back to the source. */
    std::vector<uint32_t> GetPathFrom(Place place) const;
};

} // namespace ns3::hopcast

#endif
