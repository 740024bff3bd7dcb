// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-features.h"

#include "hopcast-table-sums.h"

#include "ns3/hopcast-misbehaviour.h"
#include "ns3/hopcast-text-file.h"

namespace ns3::hopcast
{

namespace
{

constexpr size_t CARGO_COUNT = 16384;

CsvWriter::Columns
GetColumns()
{
    return SplitWords("time node label misdeeds duration "
                      "seenAirtime seenDataIn seenDataOut seenDataOwn seenRetries seenRouteChanges "
                      "seenRequests seenReplies seenErrors seenUpdates seenOthers "
                      "ownRequestsHeard ownRepliesHeard ownErrorsHeard ownUpdatesHeard "
                      "ownOthersHeard ownArrived ownGroupData ownLinkFailures ownAccusations "
                      "ownOverheard ownNeighbours");
}

} // namespace

// The first that fits counts, as in "reconnectReply".
Features::Purpose
Features::FindPurpose(const std::string& name)
{
    static const std::pair<Purpose, Words> words[] = {
        {REPLY, SplitWords("reply answer offer")},
        {REQUEST, SplitWords("request query solicitation reconnect")},
        {FAULT, SplitWords("error failure unreachable repair")},
        {UPDATE, SplitWords("hello beacon probe update states advert pulse keep")}};
    std::string lower = ToLower(name);
    for (const auto& [purpose, parts] : words)
    {
        for (const std::string& part : parts)
        {
            if (lower.find(part) != std::string::npos)
            {
                return purpose;
            }
        }
    }
    return OTHER;
}

Features::Features(TableFolder& folder, const Window& window, const NodeDirectory& nodes, Time step)
    : m_table(folder.Add("features.csv", GetColumns())),
      m_window(window),
      m_nodes(nodes),
      m_step(step),
      m_members(nodes.GetMeasuredCount()),
      m_cargoes(CARGO_COUNT)
{
}

Features::Member*
Features::Find(uint32_t node)
{
    Time now = Now();
    if (now >= (m_stepStart ? *m_stepStart + m_step : m_window.start) || now >= m_window.stop)
    {
        Advance(now);
    }
    return m_stepStart && now < m_window.stop && node < m_members.size() ? &m_members[node]
                                                                         : nullptr;
}

void
Features::Add(uint32_t node, int count)
{
    if (Member* member = Find(node))
    {
        member->row.counts.at(count)++;
    }
}

void
Features::NoteData(uint32_t node,
                   uint64_t uid,
                   std::optional<uint32_t> source,
                   std::optional<uint32_t> destination,
                   Mac48Address receiver)
{
    m_cargoes[uid % CARGO_COUNT] = {uid, std::nullopt, destination};
    Member* member = Find(node);
    if (!member)
    {
        return;
    }
    member->row.counts[source == node ? DATA_OWN : DATA_OUT]++;
    if (destination && !receiver.IsGroup())
    {
        Mac48Address& last = member->nextHops.try_emplace(*destination, receiver).first->second;
        member->row.counts[ROUTE_CHANGES] += std::exchange(last, receiver) != receiver ? 1 : 0;
    }
}

void
Features::NoteMessage(uint32_t node, uint64_t uid, Purpose purpose)
{
    m_cargoes[uid % CARGO_COUNT] = {uid, purpose, std::nullopt};
    Add(node, FIRST_SENT + static_cast<int>(purpose));
}

void
Features::NoteAirtime(uint32_t node, const Time& duration, bool isRetry)
{
    if (Member* member = Find(node))
    {
        member->row.airtime += duration.GetTimeStep();
        member->row.counts[RETRIES] += isRetry ? 1 : 0;
    }
}

void
Features::NoteHeard(uint32_t node, uint64_t uid, Mac48Address sender, bool isForAll)
{
    const Cargo& cargo = m_cargoes[uid % CARGO_COUNT];
    Member* member = cargo.uid == uid ? Find(node) : nullptr;
    if (!member)
    {
        return;
    }
    member->senders.insert(sender);
    Count ofData = isForAll || !cargo.destination ? GROUP_DATA
                   : cargo.destination == node    ? ARRIVED
                                                  : DATA_IN;
    member->row.counts.at(cargo.purpose ? FIRST_HEARD + static_cast<int>(*cargo.purpose)
                                        : ofData)++;
}

void
Features::AddOverhearing(uint32_t node, std::function<uint64_t()> count)
{
    if (node < m_members.size())
    {
        m_members[node].overhearing.push_back(std::move(count));
    }
}

void
Features::NoteLinkFailure(uint32_t node)
{
    Add(node, LINK_FAILURES);
}

void
Features::NoteAccusation(uint32_t node)
{
    Add(node, ACCUSATIONS);
}

// A packet is reported as it arrives, and again as it is held back.
void
Features::NoteMisdeed(uint32_t node, uint64_t uid)
{
    if (Member* member = Find(node); member && std::exchange(member->lastMisdeed, uid) != uid)
    {
        member->row.misdeeds++;
    }
}

void
Features::WriteRow(uint32_t node, Time start, Time end, uint64_t overheard)
{
    const Member& member = m_members[node];
    auto model = m_nodes.GetNode(node)->GetObject<Misbehaviour>();
    bool isHonest = !model || model->GetConduct().start >= end;
    m_table.Number(ToSeconds(start))
        .Count(m_nodes.GetNode(node)->GetId())
        .Word(isHonest ? std::string_view("honest") : model->GetConduct().kind)
        .Count(member.row.misdeeds)
        .Number(ToSeconds(end - start))
        .Number(ToSeconds(Time(member.row.airtime)));
    for (uint32_t count : member.row.counts)
    {
        m_table.Count(count);
    }
    m_table.Count(overheard).Count(member.senders.size()).EndRow();
}

void
Features::Advance(Time now)
{
    while (m_stepStart.value_or(Time()) < m_window.stop)
    {
        Time end = m_stepStart ? std::min(*m_stepStart + m_step, m_window.stop) : m_window.start;
        if (end > now)
        {
            return;
        }
        EndStep(end);
    }
}

void
Features::EndStep(Time end)
{
    for (uint32_t node = 0; node < m_members.size(); node++)
    {
        Member& member = m_members[node];
        uint64_t before = std::exchange(member.overheard, 0);
        for (const auto& count : member.overhearing)
        {
            member.overheard += count();
        }
        if (m_stepStart)
        {
            WriteRow(node, *m_stepStart, end, member.overheard - before);
        }
        member.row = {};
        member.senders.clear();
    }
    m_stepStart = end;
}

void
Features::Complete()
{
    Advance(Now());
    if (m_stepStart && *m_stepStart < std::min(Now(), m_window.stop))
    {
        EndStep(Now());
    }
}

} // namespace ns3::hopcast
