// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-packet-store.h"

#include "ns3/simulator.h"

namespace ns3::hopcast
{

namespace
{

template <typename Packets>
bool
MustShrink(const Packets& packets)
{
    return packets.size() >= PacketStore::MOST_PACKETS ||
           (!packets.empty() &&
            Now() - packets.begin()->second.sent > Seconds(PacketStore::OLDEST_S));
}

} // namespace

PacketStore::PacketStore(Visitor close)
    : m_close(std::move(close))
{
}

void
PacketStore::Close(std::map<uint64_t, PacketRecord>::iterator record)
{
    m_close(record->first, record->second);
    m_closedBelow = std::max(m_closedBelow, record->first + 1);
    m_receiverCount -= record->second.receivers.size();
    m_index.erase(record->first);
    m_records.erase(record);
}

PacketRecord&
PacketStore::Add(uint64_t uid, PacketRecord record)
{
    while (MustShrink(m_records) || m_receiverCount > MOST_RECEIVERS)
    {
        Close(m_records.begin());
    }
    for (; m_unsent.size() > MOST_UNSENT; m_unsent.pop_front())
    {
        auto unsent = m_records.find(m_unsent.front());
        if (unsent != m_records.end() && unsent->second.highestTtl == 0)
        {
            Close(unsent);
        }
    }
    m_firstUid = std::min(uid, m_firstUid.value_or(uid));
    m_receiverCount += record.receivers.size();
    PacketRecord& added =
        m_records.insert_or_assign(m_records.end(), uid, std::move(record))->second;
    m_index[uid] = &added;
    return added;
}

PacketRecord*
PacketStore::Find(uint64_t uid) const
{
    auto record = m_index.find(uid);
    return record == m_index.end() ? nullptr : record->second;
}

void
PacketStore::NoteUnsent(uint64_t uid)
{
    m_unsent.push_back(uid);
}

bool
PacketStore::MayHaveClosed(uint64_t uid) const
{
    return uid >= m_firstUid && uid < m_closedBelow;
}

const std::map<uint64_t, PacketRecord>&
PacketStore::GetRecords() const
{
    return m_records;
}

void
PacketStore::AddUnmeasured(uint64_t uid, uint32_t source, std::optional<Ipv4Address> group)
{
    while (MustShrink(m_unmeasured))
    {
        m_unmeasured.erase(m_unmeasured.begin());
    }
    m_unmeasured[uid] = {Now(), source, group, {source}};
}

PacketStore::Unmeasured*
PacketStore::FindUnmeasured(uint64_t uid)
{
    auto packet = m_unmeasured.find(uid);
    return packet == m_unmeasured.end() ? nullptr : &packet->second;
}

} // namespace ns3::hopcast
