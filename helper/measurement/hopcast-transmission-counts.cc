// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-transmission-counts.h"

#include "ns3/hopcast-assigned-numbers.h"

#include <cmath>

namespace ns3::hopcast
{

TransmissionCounts::TransmissionCounts(const SetUpTime& setUp)
    : m_setUp(setUp)
{
}

void
TransmissionCounts::NoteMessage(const Kind& kind,
                                uint32_t bytes,
                                const std::function<std::string()>& getName)
{
    uint64_t key = uint64_t{kind.etherType} << 40 | uint64_t{kind.port} << 24 |
                   uint64_t{kind.ipProtocol} << 16 | uint64_t{kind.type} << 8 |
                   (kind.isBroadcast ? 1 : 0);
    auto tally = m_messages.find(key);
    if (tally == m_messages.end())
    {
        tally = m_messages.emplace(key, Tally{kind, getName()}).first;
    }
    Amount& amount = tally->second.byPhase[m_setUp.GetPhase()];
    amount.packets++;
    amount.bytes += bytes;
}

void
TransmissionCounts::NoteData(uint32_t bytes, uint32_t addedBytes)
{
    m_data.packets++;
    m_data.bytes += bytes;
    m_headerBytes += addedBytes;
}

void
TransmissionCounts::NoteQuery(uint32_t bytes)
{
    NoteData(bytes, 0);
    m_queries.packets++;
    m_queries.bytes += bytes;
}

void
TransmissionCounts::Tally::AddTo(Results& results, Amount amount) const
{
    if (kind.etherType == ETHER_TYPE_ARP)
    {
        results.arpPackets += amount.packets;
        results.arpBytes += amount.bytes;
        return;
    }
    results.controlPackets += amount.packets;
    results.controlBytes += amount.bytes;
    results.transmissions += amount.packets;
    if (!name.empty() && amount.packets > 0)
    {
        results.messages[name] += amount.packets;
    }
}

void
TransmissionCounts::AddWindowTo(Results& results) const
{
    results.transmissions = results.dataTransmissions = m_data.packets;
    results.dataBytes = m_data.bytes;
    results.queryTransmissions = m_queries.packets;
    results.queryBytes = m_queries.bytes;
    results.headerBytes = m_headerBytes;
    results.transmissionsPerDelivery =
        Mean{static_cast<double>(m_data.packets), results.delivered}.Get();
    for (const auto& [key, tally] : m_messages)
    {
        tally.AddTo(results, tally.byPhase[SetUpTime::WINDOW]);
    }
}

// What a tree costs to keep up until the traffic begins depends on the warm-up's length alone.
TransmissionCounts::Share
TransmissionCounts::AddSetUpTo(Results& results) const
{
    std::optional<double> windows = m_setUp.GetLengthInWindows();
    if (!windows)
    {
        return {};
    }
    Amount all;
    for (const auto& [key, tally] : m_messages)
    {
        const Amount& sent = tally.byPhase[SetUpTime::SET_UP];
        all = {all.packets + sent.packets, all.bytes + sent.bytes};
        auto upkeep = static_cast<uint64_t>(
            std::ceil(*windows * static_cast<double>(tally.byPhase[SetUpTime::WINDOW].packets)));
        if (!tally.kind.isOfTables && tally.byPhase[SetUpTime::IDLE].packets == 0 &&
            sent.packets > upkeep)
        {
            uint64_t packets = sent.packets - upkeep;
            uint64_t bytes = sent.bytes * packets / sent.packets;
            tally.AddTo(results, {packets, bytes});
            results.setUpPackets += packets;
            results.setUpBytes += bytes;
        }
    }
    return {Mean{static_cast<double>(results.setUpPackets), all.packets}.Get().value_or(0),
            Mean{static_cast<double>(results.setUpBytes), all.bytes}.Get().value_or(0)};
}

} // namespace ns3::hopcast
