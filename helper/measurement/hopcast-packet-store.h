// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_PACKET_STORE_H
#define HOPCAST_PACKET_STORE_H

#include "ns3/hopcast-packet-record.h"

#include <deque>
#include <functional>
#include <map>
#include <set>
#include <unordered_map>

namespace ns3::hopcast
{

/** The records of the packets that are being followed, by their ns-3 UIDs. Its size is bounded. */
class PacketStore
{
  public:
    static constexpr double OLDEST_S = 300;
    static constexpr size_t MOST_PACKETS = 1000000;
    static constexpr size_t MOST_RECEIVERS = 8000000;
    /** Of packets that were dropped before they were on the air, as in an overloaded source. */
    static constexpr size_t MOST_UNSENT = 100000;

    /** A watched packet that was sent outside the window. */
    struct Unmeasured
    {
        Time sent;
        uint32_t source;
        std::optional<Ipv4Address> group;
        std::set<uint32_t> served; //!< and its source
    };

    using Visitor = std::function<void(uint64_t uid, const PacketRecord& record)>;

    /** `close` sees each record as it is given up. */
    explicit PacketStore(Visitor close);

    PacketRecord& Add(uint64_t uid, PacketRecord record);
    /** Null unless it is measured, and still followed. */
    PacketRecord* Find(uint64_t uid) const;
    /** The packet was dropped before it was on the air, so its record may go early. */
    void NoteUnsent(uint64_t uid);
    /** Whether a packet that it does not have is old enough to have been given up. */
    bool MayHaveClosed(uint64_t uid) const;

    const std::map<uint64_t, PacketRecord>& GetRecords() const;

    void AddUnmeasured(uint64_t uid, uint32_t source, std::optional<Ipv4Address> group);
    Unmeasured* FindUnmeasured(uint64_t uid);

  private:
    void Close(std::map<uint64_t, PacketRecord>::iterator record);

    Visitor m_close;
    std::map<uint64_t, PacketRecord> m_records;
    std::unordered_map<uint64_t, PacketRecord*> m_index; //!< of those, which every frame needs
    size_t m_receiverCount{0};
    std::deque<uint64_t> m_unsent;
    std::optional<uint64_t> m_firstUid;
    uint64_t m_closedBelow{0};
    std::map<uint64_t, Unmeasured> m_unmeasured;
};

} // namespace ns3::hopcast

#endif
