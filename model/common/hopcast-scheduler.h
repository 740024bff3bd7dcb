// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_SCHEDULER_H
#define HOPCAST_SCHEDULER_H

#include "ns3/scheduler.h"

#include <deque>
#include <queue>
#include <unordered_set>
#include <vector>

namespace ns3::hopcast
{

/**
 * Gives events in the order of ns-3's own schedulers. Those without delay, of which a broadcast
 * makes one for each receiver, wait in a plain queue. The others wait in a heap.
 */
class QuickScheduler : public Scheduler
{
  public:
    static TypeId GetTypeId();

    void Insert(const Event& event) override;
    bool IsEmpty() const override;
    Event PeekNext() const override;
    Event RemoveNext() override;
    void Remove(const Event& event) override;

  private:
    bool IsPromptFirst() const;
    /** So that neither the queue nor the heap begins with a removed event. */
    void SkipRemoved();

    std::deque<Event> m_prompt;
    std::priority_queue<Event, std::vector<Event>, std::greater<>> m_later;
    std::unordered_set<uint32_t> m_removed; //!< by UID
    uint64_t m_now{0};
};

} // namespace ns3::hopcast

#endif
