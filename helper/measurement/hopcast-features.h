// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_FEATURES_H
#define HOPCAST_FEATURES_H

#include "ns3/hopcast-node-directory.h"
#include "ns3/hopcast-table-folder.h"
#include "ns3/hopcast-window.h"

#include <array>
#include <boost/container/flat_map.hpp>
#include <boost/container/flat_set.hpp>

namespace ns3::hopcast
{

/** features.csv: what each node did and heard in each step of time, and what it really was. */
class Features
{
  public:
    /** All protocols' messages fall into these. */
    enum Purpose
    {
        REQUEST,
        REPLY,
        FAULT,
        UPDATE,
        OTHER,
        PURPOSE_COUNT
    };

    /** By the name that a protocol gives its message. */
    static Purpose FindPurpose(const std::string& name);

    Features(TableFolder& folder, const Window& window, const NodeDirectory& nodes, Time step);

    /** The first attempt to send a frame. A node that is not known is empty, as is a group. */
    void NoteData(uint32_t node,
                  uint64_t uid,
                  std::optional<uint32_t> source,
                  std::optional<uint32_t> destination,
                  Mac48Address receiver);
    void NoteMessage(uint32_t node, uint64_t uid, Purpose purpose);
    /** Each attempt, and noise. */
    void NoteAirtime(uint32_t node, const Time& duration, bool isRetry);
    /** A frame with a payload has arrived intact, for this node or for all. */
    void NoteHeard(uint32_t node, uint64_t uid, Mac48Address sender, bool isForAll);
    /** Gives the frames for others that the node has heard so far. A node may have several. */
    void AddOverhearing(uint32_t node, std::function<uint64_t()> count);
    void NoteLinkFailure(uint32_t node);
    void NoteAccusation(uint32_t node);
    void NoteMisdeed(uint32_t node, uint64_t uid);

    /** Writes the rest, up to now. */
    void Complete();

  private:
    /** In the order of the columns. */
    enum Count
    {
        DATA_IN,
        DATA_OUT,
        DATA_OWN,
        RETRIES,
        ROUTE_CHANGES,
        FIRST_SENT,
        FIRST_HEARD = FIRST_SENT + static_cast<int>(PURPOSE_COUNT),
        ARRIVED = FIRST_HEARD + static_cast<int>(PURPOSE_COUNT),
        GROUP_DATA,
        LINK_FAILURES,
        ACCUSATIONS,
        COUNT_COUNT
    };

    struct Row
    {
        std::array<uint32_t, COUNT_COUNT> counts{};
        uint32_t misdeeds{0};
        int64_t airtime{0}; //!< in steps of the clock
    };

    struct Member
    {
        Row row;
        boost::container::flat_set<Mac48Address> senders; //!< in this step
        boost::container::flat_map<uint32_t, Mac48Address> nextHops;
        std::vector<std::function<uint64_t()>> overhearing;
        uint64_t overheard{0}; //!< before this step
        std::optional<uint64_t> lastMisdeed;
    };

    /** What a frame that is on the air carries. */
    struct Cargo
    {
        uint64_t uid{UINT64_MAX};
        std::optional<Purpose> purpose;
        std::optional<uint32_t> destination;
    };

    /** Null outside the window, and for a node that is not measured. */
    Member* Find(uint32_t node);
    void Add(uint32_t node, int count);
    /** Ends the steps that are over. The time before the window is one step, without rows. */
    void Advance(Time now);
    void EndStep(Time end);
    void WriteRow(uint32_t node, Time start, Time end, uint64_t overheard);

    CsvWriter& m_table;
    const Window& m_window;
    const NodeDirectory& m_nodes;
    Time m_step;
    std::optional<Time> m_stepStart;
    std::vector<Member> m_members;
    std::vector<Cargo> m_cargoes; //!< by the last bits of the UID
};

} // namespace ns3::hopcast

#endif
