// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-group-helper.h"

#include "hopcast-group-planner.h"

#include "ns3/hopcast-membership.h"
#include "ns3/hopcast-require.h"
#include "ns3/hopcast-streams.h"
#include "ns3/mobility-model.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <stdexcept>

namespace ns3::hopcast
{

namespace
{

/** The nodes that all groups draw from. */
struct Population : SimpleRefCount<Population>
{
    Population(const Ipv4InterfaceContainer& interfaces, const std::set<uint32_t>& leftOut)
        : interfaces(interfaces)
    {
        for (uint32_t i = 0; i < interfaces.GetN(); i++)
        {
            candidates.insert(candidates.end(), 1 - leftOut.count(i), i);
        }
    }

    Ptr<Node> GetNode(uint32_t index) const
    {
        return interfaces.Get(index).first->GetObject<Node>();
    }

    /** At this moment. Groups that fill at one time share the work. */
    const std::vector<Vector>& GetPlaces()
    {
        for (uint32_t i = 0; surveyed != Now() && i < interfaces.GetN(); i++)
        {
            places.resize(interfaces.GetN());
            places[i] = GetNode(i)->GetObject<MobilityModel>()->GetPosition();
        }
        surveyed = Now();
        return places;
    }

    Ipv4InterfaceContainer interfaces;
    std::vector<uint32_t> candidates;
    std::vector<Vector> places;
    std::optional<Time> surveyed;
};

/** One group's members, and the nodes that could be. Its pending events keep it alive. */
class Roster : public SimpleRefCount<Roster>
{
  public:
    Roster(Ptr<Population> population,
           Ipv4Address address,
           uint32_t sourceCount,
           bool isClustered,
           int64_t stream)
        : m_population(population),
          m_group{address, {}},
          m_isClustered(isClustered),
          m_random(streams::MakeUniform(stream)),
          m_outsiders(population->candidates)
    {
        while (m_group.sources.size() < sourceCount)
        {
            m_group.sources.push_back(TakeAtRandom(m_outsiders));
            TellOwner(m_group.sources.back());
        }
    }

    const Group& GetGroup() const
    {
        return m_group;
    }

    void Fill(uint32_t count, Time span)
    {
        while (m_members.size() < count)
        {
            m_members.push_back(TakeNewcomer());
            Simulator::Schedule(Draw(span), &Roster::Admit, Ptr(this), m_members.back());
        }
    }

    /** Once in each period, at a random moment, so as not to keep step with the traffic. */
    void ChurnFrom(Time start, Time period, Time stop)
    {
        Time when = start + Draw(period);
        if (when < stop)
        {
            Simulator::Schedule(when - Now(),
                                &Roster::Churn,
                                Ptr(this),
                                start + period,
                                period,
                                stop);
        }
    }

  private:
    Time Draw(Time limit) const
    {
        return Seconds(m_random->GetValue(0, limit.GetSeconds()));
    }

    static uint32_t Take(std::vector<uint32_t>& nodes, size_t place)
    {
        std::swap(nodes[place], nodes.back());
        uint32_t node = nodes.back();
        nodes.pop_back();
        return node;
    }

    uint32_t TakeAtRandom(std::vector<uint32_t>& nodes) const
    {
        return Take(nodes, m_random->GetInteger(0, nodes.size() - 1));
    }

    uint32_t TakeNewcomer()
    {
        if (!m_isClustered)
        {
            return TakeAtRandom(m_outsiders);
        }
        const std::vector<Vector>& places = m_population->GetPlaces();
        const Vector& source = places[m_group.sources.front()];
        std::pair<double, size_t> nearest{INFINITY, 0};
        for (size_t i = 0; i < m_outsiders.size(); i++)
        {
            const Vector& place = places[m_outsiders[i]];
            double x = place.x - source.x;
            double y = place.y - source.y;
            double z = place.z - source.z;
            nearest = std::min(nearest, {std::sqrt(x * x + y * y + z * z), i});
        }
        return Take(m_outsiders, nearest.second);
    }

    void TellOwner(uint32_t node) const
    {
        SetOwner(m_population->GetNode(node),
                 m_group.address,
                 m_population->interfaces.GetAddress(m_group.sources.front()));
    }

    void Admit(uint32_t node)
    {
        TellOwner(node);
        for (uint32_t source : m_group.sources)
        {
            Join(m_population->GetNode(node),
                 m_group.address,
                 m_population->interfaces.GetAddress(source));
        }
    }

    void Churn(Time next, Time period, Time stop)
    {
        uint32_t leaver = TakeAtRandom(m_members);
        Leave(m_population->GetNode(leaver), m_group.address);
        m_members.push_back(TakeNewcomer());
        m_outsiders.push_back(leaver);
        Admit(m_members.back());
        ChurnFrom(next, period, stop);
    }

    Ptr<Population> m_population;
    Group m_group;
    bool m_isClustered;
    Ptr<UniformRandomVariable> m_random;
    std::vector<uint32_t> m_outsiders;
    std::vector<uint32_t> m_members;
};

void
ScheduleStep(const GroupStep& step, const Ipv4InterfaceContainer& interfaces)
{
    using Kind = GroupStep::Kind;
    auto call = step.kind == Kind::JOIN ? &Join : step.kind == Kind::LEAVE ? &Leave : &SetOwner;
    Simulator::Schedule(step.time - Now(),
                        call,
                        interfaces.Get(step.node).first->GetObject<Node>(),
                        step.group,
                        interfaces.GetAddress(step.source));
}

} // namespace

std::vector<Ipv4Address>
GroupHelper::GetAddresses(uint32_t groupCount)
{
    std::vector<Ipv4Address> addresses;
    for (uint32_t i = 0; i < groupCount; i++)
    {
        addresses.emplace_back(Ipv4Address("225.0.0.1").Get() + i);
    }
    return addresses;
}

void
GroupHelper::SetSize(uint32_t members, uint32_t sources)
{
    if (sources == 0)
    {
        throw std::invalid_argument("a group needs a source");
    }
    m_members = members;
    m_sources = sources;
}

void
GroupHelper::SetClustered(bool isOn)
{
    m_isClustered = isOn;
}

void
GroupHelper::SetChurn(double rate)
{
    if (!(rate >= 0))
    {
        throw std::invalid_argument("the churn must not be negative");
    }
    m_churn = rate;
}

void
GroupHelper::SetMovement(const MovementFile& file)
{
    m_movement = file;
}

void
GroupHelper::LeaveOut(const std::set<uint32_t>& nodes)
{
    m_leftOut = nodes;
}

std::optional<GroupPlan>
GroupHelper::Plan(uint32_t groupCount, Time start, Time stop) const
{
    if (groupCount == 0 || !m_movement || !m_movement->HasAbsences(start, stop))
    {
        return std::nullopt;
    }
    GroupRules rules{m_members, m_sources, m_isClustered, m_members > 0 ? m_churn : 0};
    return PlanGroups(m_movement->Without(m_leftOut),
                      GetAddresses(groupCount),
                      rules,
                      {start, stop});
}

std::vector<Ipv4Address>
GroupHelper::ListAddresses(uint32_t groupCount, Time start, Time stop) const
{
    std::optional<GroupPlan> plan = Plan(groupCount, start, stop);
    return plan ? plan->addresses : GetAddresses(groupCount);
}

std::vector<Group>
GroupHelper::Install(const Ipv4InterfaceContainer& interfaces,
                     uint32_t groupCount,
                     Time start,
                     Time stop) const
{
    bool hasChurn = m_churn > 0 && m_members > 0;
    uint64_t needed = uint64_t{m_members} + m_sources + (hasChurn ? 1 : 0);
    auto population = Create<Population>(interfaces, m_leftOut);
    if (groupCount > 0 && needed > population->candidates.size())
    {
        throw std::invalid_argument("a group's members and sources" +
                                    std::string(hasChurn ? ", and a node to join," : "") +
                                    " need " + std::to_string(needed) + " nodes, but there are " +
                                    std::to_string(population->candidates.size()));
    }
    require::That(!m_movement || m_movement->GetNodeCount() == interfaces.GetN(),
                  "the groups' movement file must have a node for each interface");
    if (std::optional<GroupPlan> plan = Plan(groupCount, start, stop))
    {
        for (const GroupStep& step : plan->steps)
        {
            ScheduleStep(step, interfaces);
        }
        return plan->groups;
    }
    std::vector<Group> groups;
    for (Ipv4Address address : GetAddresses(groupCount))
    {
        int64_t stream = streams::GROUPS + static_cast<int64_t>(groups.size());
        auto roster = Create<Roster>(population, address, m_sources, m_isClustered, stream);
        groups.push_back(roster->GetGroup());
        // Not at once: some mobility models choose their first place as the simulation starts.
        Time quarter = (start - Now()) / 4;
        Simulator::Schedule(quarter, &Roster::Fill, roster, m_members, quarter);
        if (hasChurn)
        {
            roster->ChurnFrom(start, Seconds(1 / m_churn), stop);
        }
    }
    return groups;
}

} // namespace ns3::hopcast
