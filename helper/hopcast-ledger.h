// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_LEDGER_H
#define HOPCAST_LEDGER_H

#include "ns3/hopcast-route-timer.h"

#include <map>

namespace ns3::hopcast
{

/** The fate of each measured packet, known by its ns-3 UID. Other UIDs are ignored. */
class Ledger
{
  public:
    explicit Ledger(const TopologyOracle& oracle);

    void NoteSent(uint64_t uid, uint32_t source, uint32_t destination);
    /** A node put the packet, or a fragment of it, on the air. */
    void NoteTransmitted(uint64_t uid, uint32_t bytes);
    /** A node received it in a frame that was meant for it. */
    void NoteHop(uint64_t uid, uint32_t from, uint32_t to);
    /** `reason` must outlive the ledger. */
    void NoteDropped(uint64_t uid, const char* reason);
    void NoteDelivered(uint64_t uid, uint32_t node);

    /** Those of the results that concern data packets. */
    Results GetResults() const;

  private:
    /** The packet reached a node, from the visit of index `previous`. */
    struct Visit
    {
        uint32_t node;
        uint32_t previous;
    };

    struct Record
    {
        Time sent;
        uint64_t numberInFlow;
        uint32_t destination;
        std::optional<uint32_t> shortestHops;
        std::vector<Visit> visits; //!< the first is the source
        bool isDelivered;
        const char* dropReason;

        std::optional<uint32_t> FindLatestVisit(uint32_t node) const;
        std::vector<uint32_t> GetPathTo(uint32_t node) const;
        void CountLoss(Results& results) const;
    };

    Record* Find(uint64_t uid);
    void RetireOldRecords();

    const TopologyOracle& m_oracle;
    std::map<uint64_t, Record> m_records;
    std::pair<uint64_t, const char*> m_lastUnknownDrop{0, nullptr};
    std::map<std::pair<uint32_t, uint32_t>, RouteTimer> m_routeTimers;
    Results m_counts;
    std::vector<double> m_delays;
    Mean m_hops;
    Mean m_shortestHops;
};

} // namespace ns3::hopcast

#endif
