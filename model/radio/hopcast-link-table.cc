// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-link-table.h"

#include "ns3/double.h"
#include "ns3/simulator.h"

#include <algorithm>

namespace ns3::hopcast
{

NS_OBJECT_ENSURE_REGISTERED(TableLossModel);

TypeId
TableLossModel::GetTypeId()
{
    static TypeId type =
        TypeId("ns3::hopcast::TableLossModel")
            .SetParent<LinkLoss>()
            .SetGroupName("Hopcast")
            .AddAttribute("ArrivingPower",
                          "That of a frame that arrives (dBm)",
                          DoubleValue(-59),
                          MakeDoubleAccessor(&TableLossModel::m_arrivingDbm),
                          MakeDoubleChecker<double>())
            .AddAttribute("MissedPower",
                          "That of one that does not; ns-3's WiFi detects frames from -82 (dBm)",
                          DoubleValue(-83),
                          MakeDoubleAccessor(&TableLossModel::m_missedDbm),
                          MakeDoubleChecker<double>());
    return type;
}

TableLossModel::TableLossModel(std::shared_ptr<const LinkTable> table, const NodeContainer& nodes)
    : m_table(std::move(table)),
      m_members(1),
      m_random(CreateObject<UniformRandomVariable>())
{
    for (uint32_t index = 0; index < nodes.GetN(); index++)
    {
        uint32_t id = nodes.Get(index)->GetId();
        m_members.resize(std::max<size_t>(m_members.size(), id + 2));
        m_members[id].index = index;
        for (const LinkTable::Link& link : m_table->senders.at(index))
        {
            m_members[id].receivers.push_back(nodes.Get(link.to)->GetId());
        }
    }
}

const TableLossModel::Member&
TableLossModel::Find(uint32_t node) const
{
    return m_members[std::min<size_t>(node, m_members.size() - 1)];
}

const std::vector<uint32_t>&
TableLossModel::GetReceivers(uint32_t node) const
{
    return Find(node).receivers;
}

double
TableLossModel::GetDelivery(uint32_t from, uint32_t to) const
{
    if (Find(from).receivers.empty())
    {
        return 0;
    }
    const std::vector<LinkTable::Link>& links = m_table->senders[Find(from).index];
    uint32_t receiver = Find(to).index;
    auto link = std::partition_point(links.begin(), links.end(), [receiver](const auto& each) {
        return each.to < receiver;
    });
    if (link == links.end() || link->to != receiver)
    {
        return 0;
    }
    auto isPast = [now = Now().GetNanoSeconds()](const LinkTable::Change& change) {
        return change.nanoseconds <= now;
    };
    auto next = std::partition_point(link->changes.begin(), link->changes.end(), isPast);
    return next == link->changes.begin() ? 0 : std::prev(next)->delivery;
}

double
TableLossModel::Apply(double, const LinkEnd& from, const LinkEnd& to, double) const
{
    constexpr double NOTHING_DBM = -1000; // as in ns-3's RangePropagationLossModel
    double delivery = GetDelivery(from.node, to.node);
    if (delivery == 0)
    {
        return NOTHING_DBM;
    }
    return m_random->GetValue(0, 1) < delivery ? m_arrivingDbm : m_missedDbm;
}

double
TableLossModel::GetChance(uint32_t from, uint32_t to, double leastDbm) const
{
    double delivery = GetDelivery(from, to);
    return (m_arrivingDbm >= leastDbm ? delivery : 0) +
           (m_missedDbm >= leastDbm && delivery > 0 ? 1 - delivery : 0);
}

int64_t
TableLossModel::DoAssignStreams(int64_t stream)
{
    m_random->SetStream(stream);
    return 1;
}

} // namespace ns3::hopcast
