// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_LEDGER_H
#define HOPCAST_LEDGER_H

#include "ns3/hopcast-journal.h"
#include "ns3/hopcast-repair-timer.h"
#include "ns3/hopcast-route-timer.h"
#include "ns3/ipv4-address.h"
#include "ns3/packet.h"

#include <map>
#include <unordered_map>

namespace ns3::hopcast
{

/** Where one packet went. */
struct Trail
{
    uint32_t source;
    std::vector<uint32_t> receivers;
    std::vector<uint32_t> senders;            //!< that gave it to their radios
    std::vector<std::vector<uint32_t>> paths; //!< from the source to each receiver that it reached
};

/** The fate of each measured packet, known by its ns-3 UID. Other packets are ignored. */
class Ledger
{
  public:
    /** A packet still on its way after this is lost. It bounds the ledger's memory. */
    static constexpr double OLDEST_PACKET_S = 300;

    Ledger(const TopologyOracle& oracle, RepairTimer& repairs, const Journal* journal = nullptr);

    void NoteSent(uint64_t uid, uint32_t source, uint32_t destination);
    /** @return the members that could be reached */
    std::vector<uint32_t> NoteSentToGroup(uint64_t uid,
                                          uint32_t source,
                                          Ipv4Address group,
                                          const std::vector<uint32_t>& members);
    /** A node gave this copy of a packet to its device. The copy is tagged with its way so far. */
    void NoteQueued(Ptr<const Packet> packet, uint32_t node);
    /** A node put the packet, or a fragment of it, on the air. False if it is not measured. */
    bool NoteTransmitted(uint64_t uid, uint32_t node, uint32_t bytes, bool isQuery);
    /** `reason` must outlive the ledger. */
    void NoteDropped(uint64_t uid, const char* reason);
    /** A MAC gave up on the packet. Its protocol may still save it. */
    void NoteFailure(uint64_t uid, bool isOutOfRange);
    /** False if it is not measured. */
    bool NoteDelivered(Ptr<const Packet> packet, uint32_t node);

    /** The same for TCP, whose segments it does not follow one by one. */
    void NoteStreamTransmission(uint32_t bytes);
    void NoteStreamDelivery(uint32_t bytes, std::optional<Time> delay);

    bool Knows(uint64_t uid) const;
    void NoteSize(uint64_t uid, uint32_t bytes);
    /** Whether a whole packet with this UID is too short to carry the measured one, and only quotes
     * it. */
    bool IsQuotation(uint64_t uid, uint32_t bytes);
    /** The same bytes and tags under a new UID, for a packet that is sent a second time. */
    static Ptr<Packet> Reissue(Ptr<const Packet> packet);

    /** The group that a measured packet was sent to, if it was. */
    std::optional<Ipv4Address> GetGroup(uint64_t uid);

    /** A node became a member, and waits for its first packet; or ceased to be one. */
    void NoteJoined(uint32_t node, Ipv4Address group);
    void NoteLeft(uint32_t node, Ipv4Address group);

    /** Those of the results that concern data packets. */
    Results GetResults() const;
    /** Says so if packets have arrived over hops that the oracle's range rules out. */
    std::optional<std::string> CheckRange() const;
    /** Of each flow and group's source, the latest packet that has had time to arrive. */
    std::vector<Trail> GetTrails() const;
    /** Writes the packets that it still follows. The older ones are in the journal already. */
    void CompleteJournal() const;

  private:
    /** A node sent on the copy that it had from the step of index `previous`. */
    struct Step
    {
        uint32_t node;
        uint32_t previous;
        Time firstTime;
        Time time;         //!< of its latest sending
        double longestHop; //!< the least that one hop of its way so far has spanned, in m
    };

    struct Receiver
    {
        uint32_t node;
        std::optional<uint32_t> shortestHops;
        bool isServed;
        std::optional<uint32_t> lastStep{}; //!< empty if it has crossed no radio
        bool wasInEarshot{false};           //!< of a node that sent a group's packet
        Time arrival{};
    };

    struct Record
    {
        Time sent;
        std::optional<Ipv4Address> group;
        uint64_t numberInFlow;
        std::vector<Receiver> receivers;
        std::vector<Step> steps; //!< the first is the source's
        const char* dropReason;
        bool hasOverreached{false};
        uint32_t bytes{0};
        bool hasMetBrokenLink{false}; //!< at its last failure

        const char* FindCause(const Receiver& receiver) const;
        void CountLosses(Results& results) const;
        /** From the receiver back to the source. */
        std::vector<uint32_t> GetPath(const Receiver& receiver) const;

        std::pair<uint32_t, uint32_t> GetFlow() const
        {
            return {steps.front().node, receivers.front().node};
        }
    };

    /** A flow, from its first packet to the last arrival or drop. */
    struct Transfer
    {
        Time start;
        Time end;
        uint64_t bytes;
    };

    Record& Open(uint64_t uid, uint32_t source, const std::vector<uint32_t>& receivers);
    Record* Find(uint64_t uid);
    void RetireOldRecords();
    void WriteToJournal(uint64_t uid, const Record& record) const;
    void NoteEarshot(Record& record, uint32_t sender) const;
    void NoteProgress(const Record& record, uint32_t deliveredBytes);
    std::optional<double> GetTransferRate() const;
    void Serve(Record& record, Receiver& receiver, Ptr<const Packet> packet);
    /** The longest hop of a copy that has come from this step to the node, where it may have
     * waited. */
    double GetLongestHop(const Step& step, uint32_t node, bool hasJustCome) const;
    void NotePath(const Record& record, const Receiver& receiver);

    const TopologyOracle& m_oracle;
    RepairTimer& m_repairs;
    const Journal* m_journal;
    std::map<uint64_t, Record> m_records;
    std::unordered_map<uint64_t, Record*> m_index; //!< of those, which every frame needs
    std::pair<uint64_t, const char*> m_lastUnknownDrop{0, nullptr};
    std::map<std::pair<uint32_t, uint32_t>, RouteTimer> m_routeTimers;
    std::map<std::pair<uint32_t, uint32_t>, Transfer> m_transfers;
    std::map<std::pair<uint32_t, Ipv4Address>, Time> m_waitingSince;
    Results m_counts;
    std::vector<double> m_delays;
    Mean m_hops;
    Mean m_shortestHops;
    Mean m_joinLatency;
    uint64_t m_overreaches{0}; //!< packets that arrived over a hop beyond the range
    double m_longestHop{0};
};

} // namespace ns3::hopcast

#endif
