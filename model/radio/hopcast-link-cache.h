// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_LINK_CACHE_H
#define HOPCAST_LINK_CACHE_H

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

namespace ns3::hopcast
{

/**
 * Work that need not be done again for a link. It forgets links that have fallen out of use, so no
 * result may depend on it. It is quickest if a sender's links are asked for in rising order.
 */
template <typename State>
class LinkCache
{
  public:
    /** It lasts until the next call. */
    State& Get(uint32_t from, uint32_t to)
    {
        if (from >= m_rows.size())
        {
            m_rows.resize(from + 1);
        }
        Row& row = m_rows[from];
        if (row.next >= row.entries.size() || row.entries[row.next].to != to)
        {
            Seek(row, to);
        }
        Entry& entry = row.entries[row.next++];
        entry.round = row.round;
        return entry.state;
    }

  private:
    static constexpr size_t LEAST_ROOM = 64;
    static constexpr uint32_t MOST_IDLE_ROUNDS = 16;

    struct Entry
    {
        uint32_t to;
        uint32_t round; //!< of its last use
        State state;
    };

    struct Row
    {
        std::vector<Entry> entries;
        size_t next{0};
        size_t room{LEAST_ROOM};
        uint32_t round{0}; //!< rises whenever the receivers start over
    };

    static void Seek(Row& row, uint32_t to)
    {
        std::vector<Entry>& entries = row.entries;
        if (entries.size() >= row.room)
        {
            Sweep(row);
        }
        bool isAhead = row.next > 0 && row.next <= entries.size() && entries[row.next - 1].to < to;
        row.round += isAhead ? 0 : 1;
        auto found = std::find_if(entries.begin() + (isAhead ? row.next : 0),
                                  entries.end(),
                                  [to](const Entry& entry) { return entry.to >= to; });
        row.next = found - entries.begin();
        if (found == entries.end() || found->to != to)
        {
            entries.insert(found, Entry{to, row.round, State()});
        }
    }

    static void Sweep(Row& row)
    {
        auto isIdle = [&row](const Entry& entry) {
            return row.round - entry.round > MOST_IDLE_ROUNDS;
        };
        row.entries.erase(std::remove_if(row.entries.begin(), row.entries.end(), isIdle),
                          row.entries.end());
        row.room = std::max(LEAST_ROOM, row.entries.size() * 3 / 2);
    }

    std::vector<Row> m_rows;
};

} // namespace ns3::hopcast

#endif
