// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_TRANSMISSION_COUNTS_H
#define HOPCAST_TRANSMISSION_COUNTS_H

#include "ns3/hopcast-results.h"
#include "ns3/hopcast-set-up-time.h"

#include <array>
#include <functional>
#include <unordered_map>

namespace ns3::hopcast
{

/** Counts the packets that are put on the air, and the bytes that routing adds there. */
class TransmissionCounts
{
  public:
    /** What tells one kind of routing message from another. */
    struct Kind
    {
        uint16_t etherType;
        uint16_t port;
        uint8_t ipProtocol;
        uint8_t type;
        bool isBroadcast;
        bool isOfTables; //!< of a protocol that keeps its routes whatever the traffic
    };

    /** Of the messages in the time of set-up, the share that counts. */
    struct Share
    {
        double packets{0};
        double bytes{0};
    };

    explicit TransmissionCounts(const SetUpTime& setUp);

    /** `getName` gives its key in Results::messages, or nothing. It is asked once for a kind. */
    void NoteMessage(const Kind& kind, uint32_t bytes, const std::function<std::string()>& getName);
    /** Of its bytes, routing has added so many. */
    void NoteData(uint32_t bytes, uint32_t addedBytes);
    /** A data packet that is flooded to do a message's work. */
    void NoteQuery(uint32_t bytes);

    void AddWindowTo(Results& results) const;
    /** Of each kind that began with the joins, what was sent beyond the window's own pace. */
    Share AddSetUpTo(Results& results) const;

  private:
    struct Amount
    {
        uint64_t packets{0};
        uint64_t bytes{0};
    };

    struct Tally
    {
        Kind kind;
        std::string name;
        std::array<Amount, SetUpTime::PHASE_COUNT> byPhase{};

        void AddTo(Results& results, Amount amount) const;
    };

    const SetUpTime& m_setUp;
    std::unordered_map<uint64_t, Tally> m_messages;
    Amount m_data;
    Amount m_queries;
    uint64_t m_headerBytes{0};
};

} // namespace ns3::hopcast

#endif
