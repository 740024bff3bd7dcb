// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_PACKET_TRACKER_H
#define HOPCAST_PACKET_TRACKER_H

#include "ns3/hopcast-delivery-counts.h"
#include "ns3/hopcast-flow-table.h"
#include "ns3/hopcast-node-directory.h"
#include "ns3/hopcast-repair-timer.h"
#include "ns3/packet.h"

namespace ns3::hopcast
{

class Tables;

/** Follows each watched datagram from its sending to its arrivals, by its ns-3 UID. */
class PacketTracker
{
  public:
    /** A datagram as an application offers it. */
    struct Offer
    {
        uint64_t uid;
        uint32_t bytes;
        uint32_t source;
        std::optional<Ipv4Address> group;
        std::vector<uint32_t> receivers;
        bool isOfBursts{false};
        uint32_t reach{UINT32_MAX}; //!< the most hops that its protocol can bridge
    };

    PacketTracker(const Window& window,
                  const NodeDirectory& nodes,
                  const TopologyOracle& oracle,
                  RepairTimer& repairs,
                  const TraceWriter& trace,
                  const std::unique_ptr<Tables>& tables);

    /** @return its record; null if it is sent outside the window */
    const PacketRecord* NoteSent(const Offer& offer);
    /** A node gave this copy of a packet to its device. The copy is tagged with its way so far. */
    void NoteQueued(Ptr<const Packet> packet, uint32_t node);
    /** A node put the packet, or a fragment of it, on the air. */
    void NoteTransmitted(PacketRecord& record, uint32_t node, uint8_t ttl) const;
    /** A node's radio has taken this copy of a packet. */
    void NoteReceived(const Packet& packet, uint32_t node) const;
    /** `reason` must outlive the tracker. */
    void NoteDropped(const Packet& packet, uint32_t node, const char* reason);
    /** Likewise. Without the step of its copy, the packet has not left its source. */
    void NoteDropped(uint64_t uid, uint32_t node, const char* reason, uint32_t step = 0);
    /** False if it is no watched packet. */
    bool NoteDelivered(Ptr<const Packet> packet, uint32_t node);

    /** The group that a watched packet was sent to, if it was. */
    std::optional<Ipv4Address> GetGroup(uint64_t uid);
    /** Whether it is measured, or watched but sent outside the window. */
    bool IsWatched(uint64_t uid);
    /** The same bytes and tags under a new UID, for a packet that is sent a second time. */
    static Ptr<Packet> Reissue(Ptr<const Packet> packet);

    PacketRecord* Find(uint64_t uid) const
    {
        return m_store.Find(uid);
    }

    void SetFateListener(std::function<void(uint64_t uid, bool isDelivered)> listener)
    {
        m_fateListener = std::move(listener);
    }

    DeliveryCounts& GetCounts()
    {
        return m_counts;
    }

    /** Those of the results that concern the packets' fates. */
    Results GetResults() const;
    /** Empties those of all results that rest on packets which it could not follow. */
    void ForgetUnknown(Results& results) const;
    /** Of each flow and group's source, the latest packet that has had time to arrive. */
    std::vector<Trail> GetTrails() const;
    /** Writes the packets that it still follows. The older ones are in the trace already. */
    void CompleteTrace() const;
    /** Likewise, and then all the rest of the tables. */
    void CompleteTables(const Results& results) const;

  private:
    void FindShortestHops(PacketRecord& record);
    void CountFewestTransmissions(const PacketRecord& record);
    void Serve(PacketRecord& record, PacketRecord::Receiver& receiver, Ptr<const Packet> packet);

    const Window& m_window;
    const NodeDirectory& m_nodes;
    const TopologyOracle& m_oracle;
    RepairTimer& m_repairs;
    const TraceWriter& m_trace;
    const std::unique_ptr<Tables>& m_tables; //!< null unless they are written
    DeliveryCounts m_counts;
    FlowTable m_flows;
    PacketStore m_store;
    std::function<void(uint64_t, bool)> m_fateListener;
    std::pair<uint64_t, const char*> m_lastUnknownDrop{0, nullptr};
    bool m_hasLeftRadios{false};
    bool m_hasLostTrack{false};
};

} // namespace ns3::hopcast

#endif
