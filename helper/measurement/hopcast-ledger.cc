// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-ledger.h"

#include "hopcast-step-tag.h"

#include "ns3/hopcast-text.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <climits>
#include <cmath>
#include <memory>
#include <utility>

namespace ns3::hopcast
{

namespace
{

/** For so long a node is taken to have kept its speed, and the slack allows for the rest. */
constexpr double LONGEST_STRAIGHT_S = 0.25;
constexpr double RANGE_SLACK = 1.02;

std::optional<double>
Divide(double part, uint64_t whole)
{
    return Mean{part, whole}.Get();
}

} // namespace

Ledger::Ledger(const TopologyOracle& oracle, RepairTimer& repairs, const Journal* journal)
    : m_oracle(oracle),
      m_repairs(repairs),
      m_journal(journal)
{
}

Ledger::Record*
Ledger::Find(uint64_t uid)
{
    auto record = m_index.find(uid);
    return record == m_index.end() ? nullptr : record->second;
}

void
Ledger::RetireOldRecords()
{
    while (!m_records.empty() && Now() - m_records.begin()->second.sent > Seconds(OLDEST_PACKET_S))
    {
        m_records.begin()->second.CountLosses(m_counts);
        WriteToJournal(m_records.begin()->first, m_records.begin()->second);
        m_index.erase(m_records.begin()->first);
        m_records.erase(m_records.begin());
    }
}

Ledger::Record&
Ledger::Open(uint64_t uid, uint32_t source, const std::vector<uint32_t>& receivers)
{
    RetireOldRecords();
    // Some applications report a packet only after their socket has dealt with it.
    const char* dropReason = m_lastUnknownDrop.first == uid ? m_lastUnknownDrop.second : nullptr;
    Record& record =
        m_records[uid] = {Now(), std::nullopt, 0, {}, {{source, 0, Now(), Now(), 0}}, dropReason};
    m_index[uid] = &record;
    auto toAll = receivers.size() == 1 ? std::vector{m_oracle.GetHops(source, receivers.front())}
                                       : m_oracle.GetHops(source, receivers);
    record.receivers.reserve(receivers.size());
    for (size_t i = 0; i < receivers.size(); i++)
    {
        std::optional<uint32_t> hops = toAll[i];
        record.receivers.push_back({receivers[i], hops, false});
        m_counts.expected++;
        m_counts.reachable += hops ? 1 : 0;
    }
    m_counts.sent++;
    return record;
}

void
Ledger::NoteSent(uint64_t uid, uint32_t source, uint32_t destination)
{
    m_transfers.try_emplace({source, destination}, Transfer{Now(), Now(), 0});
    Open(uid, source, {destination}).numberInFlow =
        m_routeTimers[{source, destination}].NoteSent(m_oracle);
}

std::vector<uint32_t>
Ledger::NoteSentToGroup(uint64_t uid,
                        uint32_t source,
                        Ipv4Address group,
                        const std::vector<uint32_t>& members)
{
    Record& record = Open(uid, source, members);
    record.group = group;
    std::vector<uint32_t> reachable;
    for (const Receiver& receiver : record.receivers)
    {
        m_repairs.NoteSent({source, group, receiver.node}, receiver.shortestHops.has_value());
        if (receiver.shortestHops)
        {
            reachable.push_back(receiver.node);
        }
    }
    return reachable;
}

// Copies of one packet may take different ways, so the way must travel with the copy.
void
Ledger::NoteQueued(Ptr<const Packet> packet, uint32_t node)
{
    Record* record = Find(packet->GetUid());
    if (!record)
    {
        return;
    }
    StepTag tag;
    packet->PeekPacketTag(tag);
    if (record->steps.at(tag.step).node != node)
    {
        double longest = GetLongestHop(record->steps[tag.step], node, false);
        record->steps.push_back({node, tag.step, Now(), Now(), longest});
        tag.step = record->steps.size() - 1;
    }
    record->steps[tag.step].time = Now();
    ConstCast<Packet>(packet)->ReplacePacketTag(tag);
}

bool
Ledger::NoteTransmitted(uint64_t uid, uint32_t node, uint32_t bytes, bool isQuery)
{
    Record* record = Find(uid);
    if (!record)
    {
        return false;
    }
    NoteEarshot(*record, node);
    m_counts.dataTransmissions++;
    m_counts.dataBytes += bytes;
    m_counts.queryTransmissions += isQuery ? 1 : 0;
    return true;
}

void
Ledger::NoteStreamTransmission(uint32_t bytes)
{
    m_counts.dataTransmissions++;
    m_counts.dataBytes += bytes;
}

void
Ledger::NoteStreamDelivery(uint32_t bytes, std::optional<Time> delay)
{
    m_counts.deliveredBytes += bytes;
    if (delay)
    {
        m_delays.push_back(delay->GetSeconds());
    }
}

bool
Ledger::Knows(uint64_t uid) const
{
    return m_index.count(uid) > 0;
}

void
Ledger::NoteSize(uint64_t uid, uint32_t bytes)
{
    m_index.at(uid)->bytes = bytes;
}

bool
Ledger::IsQuotation(uint64_t uid, uint32_t bytes)
{
    const Record* record = Find(uid);
    return record && bytes < record->bytes;
}

Ptr<Packet>
Ledger::Reissue(Ptr<const Packet> packet)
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

bool
Ledger::NoteDelivered(Ptr<const Packet> packet, uint32_t node)
{
    Record* record = Find(packet->GetUid());
    if (!record)
    {
        return false;
    }
    auto waiting =
        record->group ? m_waitingSince.find({node, *record->group}) : m_waitingSince.end();
    if (waiting != m_waitingSince.end())
    {
        m_joinLatency.Add((Now() - waiting->second).GetSeconds());
        m_waitingSince.erase(waiting);
    }
    auto isHere = [node](const Receiver& receiver) { return receiver.node == node; };
    auto receiver = std::find_if(record->receivers.begin(), record->receivers.end(), isHere);
    if (receiver != record->receivers.end())
    {
        Serve(*record, *receiver, packet);
    }
    return true;
}

void
Ledger::Serve(Record& record, Receiver& receiver, Ptr<const Packet> packet)
{
    if (std::exchange(receiver.isServed, true))
    {
        m_counts.duplicates++;
        return;
    }
    receiver.arrival = Now();
    m_counts.delivered++;
    m_counts.deliveredBytes += packet->GetSize();
    NoteProgress(record, packet->GetSize());
    if (record.group)
    {
        m_repairs.NoteDelivered({record.steps.front().node, *record.group, receiver.node},
                                record.sent);
    }
    m_delays.push_back((Now() - record.sent).GetSeconds());
    if (receiver.shortestHops)
    {
        m_shortestHops.Add(*receiver.shortestHops);
    }
    // A sender that reports a packet after its socket has passed it on leaves the first hop
    // untagged.
    if (StepTag tag; packet->PeekPacketTag(tag) || receiver.node != record.steps.front().node)
    {
        receiver.lastStep = tag.step;
        NotePath(record, receiver);
        double longest = GetLongestHop(record.steps.at(tag.step), receiver.node, true);
        if (longest > RANGE_SLACK * m_oracle.GetRange())
        {
            m_overreaches += std::exchange(record.hasOverreached, true) ? 0 : 1;
            m_longestHop = std::max(m_longestHop, longest);
        }
    }
}

// A copy that waited may be from any sending of the step. After long, the nodes may have been
// anywhere.
double
Ledger::GetLongestHop(const Step& step, uint32_t node, bool hasJustCome) const
{
    Time age = Now() - (hasJustCome ? step.time : step.firstTime);
    Time straight = Seconds(LONGEST_STRAIGHT_S);
    if (age > straight && !hasJustCome)
    {
        return step.longestHop;
    }
    return std::max(step.longestHop,
                    m_oracle.GetLeastDistance(step.node, node, std::min(age, straight)));
}

// A node that is put somewhere else while a frame is on the air accounts for a packet or two.
std::optional<std::string>
Ledger::CheckRange() const
{
    constexpr uint64_t FEWEST = 3;
    constexpr uint64_t PACKETS_FOR_ONE = 200;
    if (m_overreaches < FEWEST || m_overreaches * PACKETS_FOR_ONE < m_counts.sent)
    {
        return std::nullopt;
    }
    return Compose("Deliveries disprove the range of ",
                   m_oracle.GetRange(),
                   " m: ",
                   m_overreaches,
                   " of ",
                   m_counts.sent,
                   " packets arrived over a longer hop, of up to ",
                   std::round(m_longestHop),
                   " m. The radio reaches further, or fades. What is reachable, the shortest hops "
                   "and the lifetimes of routes and trees hold for the stated range only.");
}

void
Ledger::NoteProgress(const Record& record, uint32_t deliveredBytes)
{
    if (!record.group)
    {
        Transfer& transfer = m_transfers.at(record.GetFlow());
        transfer.end = Now();
        transfer.bytes += deliveredBytes;
    }
}

// A transfer that stopped at its last arrival would look the faster for all that it lost.
std::optional<double>
Ledger::GetTransferRate() const
{
    auto transfers = m_transfers;
    for (const auto& [uid, record] : m_records)
    {
        if (!record.group && !record.receivers.front().isServed && !record.dropReason)
        {
            transfers.at(record.GetFlow()).end = Now();
        }
    }
    Mean rate;
    for (const auto& [flow, transfer] : transfers)
    {
        double seconds = (transfer.end - transfer.start).GetSeconds();
        rate.Add(seconds > 0 ? CHAR_BIT * static_cast<double>(transfer.bytes) / seconds : 0);
    }
    return rate.Get();
}

std::vector<uint32_t>
Ledger::Record::GetPath(const Receiver& receiver) const
{
    std::vector<uint32_t> path{receiver.node, steps.at(*receiver.lastStep).node};
    for (uint32_t step = *receiver.lastStep; step != 0; step = steps[step].previous)
    {
        path.push_back(steps[steps[step].previous].node);
    }
    return path;
}

void
Ledger::NotePath(const Record& record, const Receiver& receiver)
{
    std::vector<uint32_t> path = record.GetPath(receiver);
    m_hops.Add(static_cast<double>(path.size() - 1));
    if (!record.group)
    {
        m_routeTimers[record.GetFlow()].NoteDelivered(record.numberInFlow, path);
    }
}

std::optional<Ipv4Address>
Ledger::GetGroup(uint64_t uid)
{
    Record* record = Find(uid);
    return record ? record->group : std::nullopt;
}

void
Ledger::NoteJoined(uint32_t node, Ipv4Address group)
{
    m_waitingSince[{node, group}] = Now();
    m_counts.joins++;
    m_repairs.NoteJoined(node, group);
}

void
Ledger::NoteLeft(uint32_t node, Ipv4Address group)
{
    m_waitingSince.erase({node, group});
    m_repairs.NoteLeft(node, group);
}

Results
Ledger::GetResults() const
{
    Results results = m_counts;
    for (const auto& [uid, record] : m_records)
    {
        record.CountLosses(results);
    }
    results.deliveryRatio = Divide(static_cast<double>(results.delivered), results.expected);
    results.reachableDeliveryRatio =
        Divide(static_cast<double>(m_shortestHops.count), results.reachable);

    Spread delays(m_delays);
    results.meanDelay = delays.GetMean();
    results.medianDelay = delays.GetPercentile(50);
    results.delay95 = delays.GetPercentile(95);
    results.delay99 = delays.GetPercentile(99);
    results.transferRate = GetTransferRate();
    results.meanHops = m_hops.Get();
    results.shortestHops = m_shortestHops.Get();
    results.transmissionsPerDelivery =
        Divide(static_cast<double>(results.dataTransmissions), results.delivered);
    results.joinsServed = m_joinLatency.count;
    results.joinLatency = m_joinLatency.Get();

    Mean lifetime;
    for (const auto& [flow, timer] : m_routeTimers)
    {
        if (auto seconds = timer.GetMeanLifetime())
        {
            lifetime.Add(*seconds);
        }
    }
    results.routeLifetime = lifetime.Get();
    return results;
}

} // namespace ns3::hopcast
