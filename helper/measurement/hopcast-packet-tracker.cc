// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-packet-tracker.h"

#include "hopcast-link-rule.h"
#include "hopcast-measurement-tags.h"
#include "hopcast-tables.h"

#include "ns3/hopcast-battery.h"
#include "ns3/hopcast-text.h"

#include <algorithm>
#include <memory>
#include <utility>

namespace ns3::hopcast
{

namespace
{

constexpr double TIME_TO_ARRIVE_S = 0.5;

uint32_t
GetStep(const Packet& packet)
{
    StepTag step;
    packet.PeekPacketTag(step);
    return step.number;
}

} // namespace

PacketTracker::PacketTracker(const Window& window,
                             const NodeDirectory& nodes,
                             const TopologyOracle& oracle,
                             RepairTimer& repairs,
                             const TraceWriter& trace,
                             const std::unique_ptr<Tables>& tables)
    : m_window(window),
      m_nodes(nodes),
      m_oracle(oracle),
      m_repairs(repairs),
      m_trace(trace),
      m_tables(tables),
      m_counts(window),
      m_flows(oracle),
      m_store([this](uint64_t uid, const PacketRecord& record) {
          m_counts.NoteClosed(record);
          record.WriteTo(m_trace, uid);
          if (m_tables)
          {
              m_tables->Add(uid, record);
          }
      })
{
}

void
PacketTracker::FindShortestHops(PacketRecord& record)
{
    std::vector<uint32_t> sought;
    sought.reserve(record.receivers.size());
    for (const PacketRecord::Receiver& receiver : record.receivers)
    {
        if (receiver.node == PacketRecord::NOBODY)
        {
            return;
        }
        sought.push_back(receiver.node);
        m_hasLeftRadios = m_hasLeftRadios || m_nodes.IsOutsider(receiver.node);
    }
    m_hasLeftRadios = m_hasLeftRadios || m_nodes.IsOutsider(record.GetSource());
    if (m_hasLeftRadios)
    {
        return;
    }
    auto hops = sought.size() == 1 ? std::vector{m_oracle.GetHops(record.GetSource(), sought[0])}
                                   : m_oracle.GetHops(record.GetSource(), sought);
    for (size_t i = 0; i < hops.size(); i++)
    {
        record.receivers[i].shortestHops = hops[i];
    }
    CountFewestTransmissions(record);
}

// Where no link loses frames, they are the hops, and a second search is spared.
void
PacketTracker::CountFewestTransmissions(const PacketRecord& record)
{
    std::vector<uint32_t> sought;
    for (const PacketRecord::Receiver& receiver : record.receivers)
    {
        if (receiver.shortestHops && m_oracle.GetRule().Fades())
        {
            sought.push_back(receiver.node);
        }
        else if (receiver.shortestHops)
        {
            m_counts.NoteFewestTransmissions(*receiver.shortestHops);
        }
    }
    for (std::optional<double> cost : m_oracle.GetFewestTransmissions(record.GetSource(), sought))
    {
        if (cost)
        {
            m_counts.NoteFewestTransmissions(*cost);
        }
    }
}

// ns-3 cannot stop a running application, so what one offers on a dead node is left out here.
const PacketRecord*
PacketTracker::NoteSent(const Offer& offer)
{
    if (!m_window.IsOpen() || Battery::IsSpent(*m_nodes.GetNode(offer.source)))
    {
        m_store.AddUnmeasured(offer.uid, offer.source, offer.group);
        return nullptr;
    }
    PacketRecord fresh{Now(), offer.bytes, offer.group, {}, {{offer.source, 0, Now()}}};
    fresh.reach = offer.reach;
    if (m_trace.IsOpen())
    {
        fresh.log = std::make_unique<PacketLog>(offer.group.has_value());
    }
    fresh.receivers.reserve(offer.receivers.size());
    for (uint32_t node : offer.receivers)
    {
        fresh.receivers.push_back({node});
    }
    PacketRecord& record = m_store.Add(offer.uid, std::move(fresh));
    FindShortestHops(record);
    m_counts.NoteSent(record);
    if (!record.group)
    {
        m_flows.NoteSent(record, offer.isOfBursts);
    }
    for (size_t i = 0; record.group && i < record.receivers.size(); i++)
    {
        m_repairs.NoteSent({offer.source, *record.group, record.receivers[i].node},
                           record.receivers[i].shortestHops.has_value());
    }
    // Some applications report a packet only after their socket has dealt with it.
    if (m_lastUnknownDrop.second && m_lastUnknownDrop.first == offer.uid)
    {
        NoteDropped(offer.uid, offer.source, m_lastUnknownDrop.second);
    }
    return &record;
}

// Copies of one packet may take different ways, so the way must travel with the copy.
void
PacketTracker::NoteQueued(Ptr<const Packet> packet, uint32_t node)
{
    PacketRecord* record = Find(packet->GetUid());
    if (!record)
    {
        return;
    }
    StepTag step;
    packet->PeekPacketTag(step);
    if (record->steps.at(step.number).node != node)
    {
        record->steps.push_back({node, step.number, Now()});
        step.number = record->steps.size() - 1;
    }
    record->steps[step.number].time = Now();
    ConstCast<Packet>(packet)->ReplacePacketTag(step);
}

void
PacketTracker::NoteTransmitted(PacketRecord& record, uint32_t node, uint8_t ttl) const
{
    record.transmissions++;
    record.highestTtl = std::max<uint8_t>({record.highestTtl, ttl, 1});
    record.hasSpentTtl = record.hasSpentTtl || ttl <= 1;
    for (size_t i = 0; record.group && i < record.receivers.size(); i++)
    {
        PacketRecord::Receiver& receiver = record.receivers[i];
        receiver.wasInEarshot =
            receiver.isServed || receiver.wasInEarshot || m_oracle.IsLinked(node, receiver.node);
    }
}

void
PacketTracker::NoteReceived(const Packet& packet, uint32_t node) const
{
    PacketRecord* record = m_tables || m_trace.IsOpen() ? Find(packet.GetUid()) : nullptr;
    if (record && !record->group)
    {
        record->lastReception = {node, GetStep(packet)};
    }
    if (record && record->log)
    {
        record->log->NoteReception(node, GetStep(packet));
    }
}

void
PacketTracker::NoteDropped(const Packet& packet, uint32_t node, const char* reason)
{
    NoteDropped(packet.GetUid(), node, reason, GetStep(packet));
}

void
PacketTracker::NoteDropped(uint64_t uid, uint32_t node, const char* reason, uint32_t step)
{
    PacketRecord* record = Find(uid);
    if (!record)
    {
        m_lastUnknownDrop = {uid, reason};
        return;
    }
    if (record->dropReason == drops::MISBEHAVIOUR && record->dropPlace.node == node)
    {
        return; // whatever else its protocol does with the packet
    }
    record->dropPlace = {node, step};
    if (!std::exchange(record->dropReason, reason) && record->highestTtl == 0)
    {
        m_store.NoteUnsent(uid);
    }
    if (!record->group)
    {
        m_flows.NoteDropped(*record);
    }
    m_trace.Note("drop", uid, node, reason);
    if (m_fateListener)
    {
        m_fateListener(uid, false);
    }
}

bool
PacketTracker::NoteDelivered(Ptr<const Packet> packet, uint32_t node)
{
    PacketRecord* record = Find(packet->GetUid());
    if (!record)
    {
        PacketStore::Unmeasured* other = m_store.FindUnmeasured(packet->GetUid());
        if (other && other->served.insert(node).second)
        {
            m_counts.NoteArrival(packet->GetSize());
            if (m_tables)
            {
                m_tables->NoteArrival(other->source, node, other->group, packet->GetSize());
            }
        }
        bool isLate = !other && m_store.MayHaveClosed(packet->GetUid());
        m_hasLostTrack = m_hasLostTrack || isLate;
        return other || isLate;
    }
    if (record->group)
    {
        m_counts.NoteReached(node, *record->group);
    }
    for (PacketRecord::Receiver& receiver : record->receivers)
    {
        if (receiver.node == node || receiver.node == PacketRecord::NOBODY)
        {
            Serve(*record, receiver, packet);
            break;
        }
    }
    return true;
}

void
PacketTracker::Serve(PacketRecord& record,
                     PacketRecord::Receiver& receiver,
                     Ptr<const Packet> packet)
{
    if (std::exchange(receiver.isServed, true))
    {
        m_counts.NoteDuplicate();
        return;
    }
    receiver.arrival = Now();
    m_counts.NoteDelivered(record, receiver);
    if (m_fateListener)
    {
        m_fateListener(packet->GetUid(), true);
    }
    if (m_tables)
    {
        m_tables->NoteArrival(record.GetSource(), receiver.node, record.group, record.bytes);
    }
    record.group
        ? m_repairs.NoteDelivered({record.GetSource(), *record.group, receiver.node}, record.sent)
        : m_flows.NoteDelivered(record);
    // A sender that reports a packet after its socket has passed it on leaves the first hop
    // untagged.
    if (StepTag step; packet->PeekPacketTag(step) || receiver.node != record.GetSource())
    {
        receiver.lastStep = step.number;
        std::vector<uint32_t> path = record.GetPath(receiver);
        m_counts.NoteHops(path.size() - 1);
        if (!record.group && !m_hasLeftRadios && receiver.node != PacketRecord::NOBODY)
        {
            m_flows.NotePath(record, path);
        }
    }
}

std::optional<Ipv4Address>
PacketTracker::GetGroup(uint64_t uid)
{
    if (const PacketRecord* record = Find(uid))
    {
        return record->group;
    }
    const PacketStore::Unmeasured* other = m_store.FindUnmeasured(uid);
    return other ? other->group : std::nullopt;
}

bool
PacketTracker::IsWatched(uint64_t uid)
{
    return Find(uid) || m_store.FindUnmeasured(uid);
}

Ptr<Packet>
PacketTracker::Reissue(Ptr<const Packet> packet)
{
    auto fresh = Create<Packet>();
    fresh->AddAtEnd(packet);
    for (PacketTagIterator tags = packet->GetPacketTagIterator(); tags.HasNext();)
    {
        PacketTagIterator::Item item = tags.Next();
        if (item.GetTypeId() != StepTag::GetTypeId() && item.GetTypeId().HasConstructor())
        {
            std::unique_ptr<Tag> tag(dynamic_cast<Tag*>(item.GetTypeId().GetConstructor()()));
            item.GetTag(*tag);
            fresh->AddPacketTag(*tag);
        }
    }
    return fresh;
}

Results
PacketTracker::GetResults() const
{
    Results results = m_counts.GetResults();
    for (const auto& [uid, record] : m_store.GetRecords())
    {
        record.CountLosses(results);
    }
    m_flows.AddTo(results, m_store);
    return results;
}

void
PacketTracker::ForgetUnknown(Results& results) const
{
    if (m_hasLeftRadios)
    {
        results.ForgetLinks("a flow has an end that is on none of the measured radios' channels");
        results.meanHops.reset();
    }
    if (m_hasLostTrack)
    {
        results.ForgetArrivals(Compose("a packet arrived after the measurement had given it up. It "
                                       "follows a packet for ",
                                       PacketStore::OLDEST_S,
                                       " s, and at most ",
                                       PacketStore::MOST_PACKETS,
                                       " packets at a time"));
    }
}

std::vector<Trail>
PacketTracker::GetTrails() const
{
    std::map<std::pair<uint32_t, uint32_t>, const PacketRecord*> latest;
    for (const auto& [uid, record] : m_store.GetRecords())
    {
        if (Now() - record.sent >= Seconds(TIME_TO_ARRIVE_S) ||
            (!record.group && record.HasArrivedEverywhere()))
        {
            latest[record.group ? std::pair(record.GetSource(), record.group->Get())
                                : record.GetFlow()] = &record;
        }
    }
    std::vector<Trail> trails;
    trails.reserve(latest.size());
    for (const auto& [flow, record] : latest)
    {
        trails.push_back(record->GetTrail());
    }
    return trails;
}

void
PacketTracker::CompleteTables(const Results& results) const
{
    for (const auto& [uid, record] : m_store.GetRecords())
    {
        m_tables->Add(uid, record);
    }
    m_tables->Complete(results, !m_hasLeftRadios);
}

void
PacketTracker::CompleteTrace() const
{
    for (const auto& [uid, record] : m_store.GetRecords())
    {
        record.WriteTo(m_trace, uid);
    }
}

} // namespace ns3::hopcast
