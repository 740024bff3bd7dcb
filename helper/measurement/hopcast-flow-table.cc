// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-flow-table.h"

#include "hopcast-link-rule.h"

#include "ns3/simulator.h"

#include <climits>

namespace ns3::hopcast
{

FlowTable::FlowTable(const TopologyOracle& oracle)
    : m_oracle(oracle)
{
}

FlowTable::Flow&
FlowTable::Get(const PacketRecord& record)
{
    return m_flows.try_emplace(record.GetFlow(), Flow{record.sent, record.sent}).first->second;
}

void
FlowTable::NoteSent(PacketRecord& record, bool isOfBursts)
{
    Flow& flow = Get(record);
    record.numberInFlow = flow.routes.NoteSent(m_oracle);
    flow.pace.NoteSent();
    if (isOfBursts)
    {
        flow.pace.NoteBursts();
    }
}

void
FlowTable::NoteDropped(const PacketRecord& record)
{
    Get(record).end = Now();
}

void
FlowTable::NoteDelivered(const PacketRecord& record)
{
    Flow& flow = Get(record);
    flow.end = Now();
    flow.deliveredBytes += record.bytes;
}

void
FlowTable::NotePath(const PacketRecord& record, const std::vector<uint32_t>& path)
{
    for (size_t hop = 1; m_oracle.GetRule().Fades() && !m_hasWeakRoute && hop < path.size(); hop++)
    {
        m_hasWeakRoute = !m_oracle.IsLinked(path[hop - 1], path[hop]);
    }
    Get(record).routes.NoteDelivered(record.numberInFlow, path);
}

// A transfer that stopped at its last arrival would look the faster for all that it lost.
std::optional<double>
FlowTable::GetTransferRate(const PacketStore& packets) const
{
    std::set<Ends> unfinished;
    for (const auto& [uid, record] : packets.GetRecords())
    {
        if (!record.group && !record.HasArrivedEverywhere() && !record.dropReason)
        {
            unfinished.insert(record.GetFlow());
        }
    }
    Mean rate;
    for (const auto& [ends, flow] : m_flows)
    {
        double seconds = ((unfinished.count(ends) ? Now() : flow.end) - flow.start).GetSeconds();
        rate.Add(seconds > 0 ? CHAR_BIT * static_cast<double>(flow.deliveredBytes) / seconds : 0);
    }
    return rate.Get();
}

void
FlowTable::AddTo(Results& results, const PacketStore& packets) const
{
    results.transferRate = GetTransferRate(packets);
    Mean lifetime;
    bool hasPauses = false;
    for (const auto& [ends, flow] : m_flows)
    {
        if (auto seconds = flow.routes.GetMeanLifetime())
        {
            lifetime.Add(*seconds);
            hasPauses = hasPauses || flow.pace.HasPauses();
        }
    }
    if (hasPauses)
    {
        results.warnings.emplace_back("routeLifetime is null, because a flow has pauses, in which "
                                      "the end of a route cannot be seen.");
    }
    else if (m_hasWeakRoute)
    {
        results.warnings.emplace_back("routeLifetime is null, because routes went on serving over "
                                      "hops that are too weak to count as links.");
    }
    else
    {
        results.routeLifetime = lifetime.Get();
    }
}

} // namespace ns3::hopcast
