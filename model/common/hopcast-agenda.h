// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_AGENDA_H
#define HOPCAST_AGENDA_H

#include "ns3/event-id.h"
#include "ns3/hopcast-core.h"

#include <queue>
#include <tuple>
#include <vector>

namespace ns3::hopcast
{

/**
 * The deadlines of many clients, behind one ns-3 event. A deadline may move to a later time
 * without a word, and then costs no event.
 */
class Agenda
{
  public:
    /** Of two with one time, an urgent one is first. */
    struct Deadline
    {
        hc_time time{HC_NEVER};
        bool isRoutine{true};

        bool operator<(const Deadline& other) const
        {
            return std::tie(time, isRoutine) < std::tie(other.time, other.isRoutine);
        }
    };

    class Client
    {
      public:
        virtual ~Client() = default;

      private:
        friend class Agenda;

        virtual Deadline GetDeadline() const = 0;
        virtual void Act() = 0;

        Deadline m_filed;
        uint64_t m_order{0}; //!< of the entry that has it
    };

    Agenda() = default;
    ~Agenda();
    Agenda(const Agenda&) = delete;
    Agenda& operator=(const Agenda&) = delete;

    /** Must follow whatever may have made the client's deadline earlier. It must outlive this. */
    void File(Client& client);

  private:
    struct Entry
    {
        Deadline deadline;
        uint64_t order;
        Client* client;

        bool operator>(const Entry& other) const
        {
            return std::tie(other.deadline, other.order) < std::tie(deadline, order);
        }
    };

    void Run();
    void WakeAt(hc_time time);

    std::priority_queue<Entry, std::vector<Entry>, std::greater<>> m_entries;
    uint64_t m_order{0};
    bool m_isRunning{false};
    EventId m_wakeUp;
    hc_time m_wakeUpTime{HC_NEVER};
};

} // namespace ns3::hopcast

#endif
