// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-tcp-streams.h"

#include "ns3/simulator.h"
#include "ns3/tcp-header.h"

namespace ns3::hopcast
{

// Sequence numbers wrap, but none in use is far from the last that was sent.
int64_t
TcpStreams::Stream::GetPlace(uint32_t sequence) const
{
    return sent + static_cast<int32_t>(sequence - first - static_cast<uint32_t>(sent));
}

bool
TcpStreams::NoteSent(Ptr<const Packet> segment, Ipv4Address from, Ipv4Address to, bool isMeasured)
{
    TcpHeader tcp;
    uint32_t length = segment->GetSize() - segment->PeekHeader(tcp);
    Key key{from, tcp.GetSourcePort(), to, tcp.GetDestinationPort()};
    if ((tcp.GetFlags() & TcpHeader::SYN) != 0)
    {
        m_streams.erase(key);
    }
    if (length == 0)
    {
        return false;
    }
    uint32_t sequence = tcp.GetSequenceNumber().GetValue();
    Stream& stream = m_streams.try_emplace(key, Stream{sequence}).first->second;
    if (int64_t end = stream.GetPlace(sequence) + length; end > stream.sent)
    {
        stream.pending.push_back(
            {end, static_cast<uint32_t>(end - stream.sent), Now(), isMeasured});
        stream.sent = end;
    }
    return true;
}

std::vector<TcpStreams::Delivery>
TcpStreams::NoteReceived(Ptr<const Packet> segment, Ipv4Address from, Ipv4Address to)
{
    TcpHeader tcp;
    uint32_t length = segment->GetSize() - segment->PeekHeader(tcp);
    auto found = m_streams.find({from, tcp.GetSourcePort(), to, tcp.GetDestinationPort()});
    if (found == m_streams.end() || length == 0)
    {
        return {};
    }
    Stream& stream = found->second;
    int64_t start = stream.GetPlace(tcp.GetSequenceNumber().GetValue());
    stream.early[start] = std::max(stream.early[start], start + length);
    while (!stream.early.empty() && stream.early.begin()->first <= stream.inOrder)
    {
        stream.inOrder = std::max(stream.inOrder, stream.early.begin()->second);
        stream.early.erase(stream.early.begin());
    }
    std::vector<Delivery> deliveries;
    for (; !stream.pending.empty() && stream.pending.front().end <= stream.inOrder;
         stream.pending.pop_front())
    {
        const Pending& done = stream.pending.front();
        deliveries.push_back(
            {done.bytes, done.isMeasured ? std::optional(Now() - done.sent) : std::nullopt});
    }
    return deliveries;
}

} // namespace ns3::hopcast
