// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-group-planner.h"

#include "hopcast-crowd.h"

#include "ns3/hopcast-streams.h"
#include "ns3/hopcast-text.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <map>
#include <set>
#include <stdexcept>

namespace ns3::hopcast
{

namespace
{

/** Each becomes an event that waits in the simulator. */
constexpr size_t MOST_STEPS = 20000000;

/** What the planners of all groups share. */
struct Setting
{
    const MovementFile& file;
    GroupRules rules;
    Period period;
    Crowd crowd;
    GroupPlan plan;
};

/**
 * Plans one group. Its address and its tree belong to its first source, the owner. So when the
 * owner leaves, the group is dissolved, and another is drawn under a new address.
 */
class GroupPlanner
{
  public:
    GroupPlanner(Setting& setting, size_t index)
        : m_setting(setting),
          m_group{setting.plan.addresses[index], {}},
          m_random(streams::MakeUniform(streams::GROUPS + static_cast<int64_t>(index))),
          m_churnFrom(setting.period.start)
    {
        m_group.turns.resize(setting.rules.sources);
        PlanChurn();
    }

    /** @return when it is to be called again */
    Time Update(Time now)
    {
        m_now = now;
        while (!m_departures.empty() && m_departures.begin()->first <= now)
        {
            Release(m_departures.begin()->second);
        }
        FillSources();
        while (m_members.GetSize() < m_setting.rules.members && HasOutsider())
        {
            AdmitMember(ChooseMember());
        }
        while (m_nextChurn <= now)
        {
            Churn();
        }
        const GroupRules& rules = m_setting.rules;
        bool isFull = m_seated.size() == size_t{rules.sources} + rules.members;
        return std::min({m_nextChurn,
                         m_departures.empty() ? Time::Max() : m_departures.begin()->first,
                         isFull ? Time::Max() : m_setting.crowd.GetNextChange()});
    }

    Group Finish()
    {
        m_group.members.assign(m_everMembers.begin(), m_everMembers.end());
        return std::move(m_group);
    }

  private:
    using Kind = GroupStep::Kind;

    void FillSources()
    {
        for (size_t place = 0; place < m_group.turns.size(); place++)
        {
            if (m_sources.count(place) > 0)
            {
                continue;
            }
            if (!HasOutsider() && m_members.GetSize() > 0)
            {
                Release(m_members.Draw(*m_random));
            }
            if (HasOutsider())
            {
                AdmitSource(DrawOutsider(), place);
            }
        }
    }

    void AdmitSource(uint32_t node, size_t place)
    {
        if (place == 0)
        {
            m_address = m_group.sources.empty() ? m_group.address : TakeAddress();
        }
        if (m_address == m_group.address && m_group.turns[place].empty())
        {
            m_group.sources.push_back(node);
        }
        Period stay = m_setting.crowd.GetStay(node);
        m_group.turns[place].push_back(
            {node, m_address, {m_now, std::min(stay.stop, m_setting.period.stop)}});
        m_sources[place] = node;
        Seat(node);
        Add(IsFirstDraw() ? std::max(stay.start, Now()) : m_now,
            Kind::SET_OWNER,
            node,
            m_sources[0]);
        for (uint32_t member : m_members.GetNodes())
        {
            Add(m_now, Kind::JOIN, member, node);
        }
    }

    void AdmitMember(uint32_t node)
    {
        m_members.Add(node);
        m_everMembers.insert(node);
        Seat(node);
        Time time = IsFirstDraw() ? ChooseFirstJoin(node) : m_now;
        Add(time, Kind::SET_OWNER, node, m_sources[0]);
        for (const auto& [place, source] : m_sources)
        {
            Add(time, Kind::JOIN, node, source);
        }
    }

    /** In the second quarter of the warm-up, or once the node and the sources are there. */
    Time ChooseFirstJoin(uint32_t node)
    {
        double quarter = (m_now - Now()).GetSeconds() / 4;
        Time time = std::max(Now() + Seconds(m_random->GetValue(quarter, 2 * quarter)),
                             m_setting.crowd.GetStay(node).start);
        for (const auto& [place, source] : m_sources)
        {
            time = std::max(time, m_setting.crowd.GetStay(source).start);
        }
        return time;
    }

    void Release(uint32_t node)
    {
        if (m_members.Has(node))
        {
            ReleaseMember(node);
        }
        else if (node == m_sources[0])
        {
            Dissolve();
        }
        else
        {
            ReleaseSource(node);
        }
    }

    void ReleaseMember(uint32_t node)
    {
        for (const auto& [place, source] : m_sources)
        {
            Add(m_now, Kind::LEAVE, node, source);
        }
        m_members.Remove(node);
        Unseat(node);
    }

    void ReleaseSource(uint32_t node)
    {
        for (uint32_t member : m_members.GetNodes())
        {
            Add(m_now, Kind::LEAVE, member, node);
        }
        auto held = std::find_if(m_sources.begin(), m_sources.end(), [node](const auto& entry) {
            return entry.second == node;
        });
        m_group.turns[held->first].back().period.stop = m_now;
        m_sources.erase(held);
        Unseat(node);
    }

    void Dissolve()
    {
        while (m_members.GetSize() > 0)
        {
            ReleaseMember(m_members.GetNodes().back());
        }
        while (!m_sources.empty())
        {
            ReleaseSource(m_sources.begin()->second);
        }
    }

    void Churn()
    {
        if (m_members.GetSize() > 0 && HasOutsider())
        {
            uint32_t newcomer = ChooseMember();
            ReleaseMember(m_members.Draw(*m_random));
            AdmitMember(newcomer);
        }
        PlanChurn();
    }

    /** Once in each period, at a random moment, so as not to keep step with the traffic. */
    void PlanChurn()
    {
        if (m_setting.rules.churn > 0)
        {
            double period = 1 / m_setting.rules.churn;
            m_nextChurn = m_churnFrom + Seconds(m_random->GetValue(0, period));
            m_churnFrom += Seconds(period);
        }
    }

    bool IsFirstDraw() const
    {
        return m_now == m_setting.period.start;
    }

    bool HasOutsider() const
    {
        return m_setting.crowd.GetPresent().GetSize() > m_seated.size();
    }

    uint32_t DrawOutsider()
    {
        uint32_t node = 0;
        do
        {
            node = m_setting.crowd.GetPresent().Draw(*m_random);
        } while (m_seated.count(node) > 0);
        return node;
    }

    uint32_t ChooseMember()
    {
        if (!m_setting.rules.isClustered)
        {
            return DrawOutsider();
        }
        Vector owner = m_setting.file.GetPosition(m_sources[0], m_now);
        std::pair<double, uint32_t> nearest{INFINITY, 0};
        for (uint32_t node : m_setting.crowd.GetPresent().GetNodes())
        {
            if (m_seated.count(node) == 0)
            {
                Vector place = m_setting.file.GetPosition(node, m_now);
                nearest = std::min(nearest, {CalculateDistance(place, owner), node});
            }
        }
        return nearest.second;
    }

    void Seat(uint32_t node)
    {
        m_seated[node] = m_setting.crowd.GetStay(node).stop;
        m_departures.emplace(m_seated[node], node);
    }

    void Unseat(uint32_t node)
    {
        m_departures.erase({m_seated[node], node});
        m_seated.erase(node);
    }

    Ipv4Address TakeAddress()
    {
        std::vector<Ipv4Address>& addresses = m_setting.plan.addresses;
        return addresses.emplace_back(addresses.back().Get() + 1);
    }

    void Add(Time time, Kind kind, uint32_t node, uint32_t source)
    {
        if (m_setting.plan.steps.size() == MOST_STEPS)
        {
            throw std::invalid_argument(
                Compose("members would join and leave more than ", MOST_STEPS, " times"));
        }
        m_setting.plan.steps.push_back({time, kind, node, m_address, source});
    }

    Setting& m_setting;
    Group m_group;
    Ptr<UniformRandomVariable> m_random;
    Time m_now;
    Time m_churnFrom;
    Time m_nextChurn{Time::Max()};
    Ipv4Address m_address;
    std::map<size_t, uint32_t> m_sources; //!< by their places, of which the owner has the first
    Pool m_members;
    std::set<uint32_t> m_everMembers;
    std::map<uint32_t, Time> m_seated; //!< the sources and members, with when each departs
    std::set<std::pair<Time, uint32_t>> m_departures; //!< the same in order of time
};

} // namespace

GroupPlan
PlanGroups(const MovementFile& file,
           const std::vector<Ipv4Address>& addresses,
           const GroupRules& rules,
           Period period)
{
    Setting setting{file, rules, period, Crowd(file, period), {{}, addresses, {}}};
    std::vector<GroupPlanner> planners;
    std::set<std::pair<Time, size_t>> agenda;
    for (size_t i = 0; i < addresses.size(); i++)
    {
        planners.emplace_back(setting, i);
        agenda.emplace(period.start, i);
    }
    while (!agenda.empty() && agenda.begin()->first < period.stop)
    {
        auto [now, i] = agenda.extract(agenda.begin()).value();
        setting.crowd.Advance(now);
        agenda.emplace(planners[i].Update(now), i);
    }
    for (GroupPlanner& planner : planners)
    {
        setting.plan.groups.push_back(planner.Finish());
    }
    return std::move(setting.plan);
}

} // namespace ns3::hopcast
