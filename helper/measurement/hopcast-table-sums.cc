// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-table-sums.h"

#include <climits>
#include <ratio>

namespace ns3::hopcast
{

double
ToSeconds(Time time)
{
    return static_cast<double>(time.GetNanoSeconds()) / std::nano::den;
}

CsvWriter::Columns
DeliverySums::After(CsvWriter::Columns columns)
{
    columns.insert(columns.end(),
                   {"sent",
                    "expected",
                    "reachable",
                    "delivered",
                    "deliveryRatio",
                    "segments",
                    "deliveredBytes",
                    "throughput",
                    "meanDelay",
                    "meanHops"});
    return columns;
}

void
DeliverySums::Add(const PacketRecord& record)
{
    sent++;
    expected += record.receivers.size();
    for (const PacketRecord::Receiver& receiver : record.receivers)
    {
        reachable += receiver.shortestHops ? 1 : 0;
        if (receiver.isServed)
        {
            delivered++;
            deliveredBytes += record.bytes;
            delay.Add(ToSeconds(receiver.arrival - record.sent));
        }
        if (std::optional<uint32_t> count = record.CountHops(receiver))
        {
            hops.Add(*count);
        }
    }
}

void
DeliverySums::AddSegment(Time segmentDelay)
{
    segments++;
    delay.Add(ToSeconds(segmentDelay));
}

void
DeliverySums::WriteTo(CsvWriter& table, double seconds) const
{
    double bits = CHAR_BIT * static_cast<double>(bytesInWindow);
    table.Count(sent)
        .Count(expected)
        .Count(reachable)
        .Count(delivered)
        .Number(Mean{static_cast<double>(delivered), expected}.Get())
        .Count(segments)
        .Count(deliveredBytes)
        .Number(seconds > 0 ? std::optional(bits / seconds) : std::nullopt)
        .Number(delay.Get())
        .Number(hops.Get());
}

CsvWriter::Columns
AirSums::After(CsvWriter::Columns columns)
{
    columns.insert(
        columns.end(),
        {"dataTransmissions", "controlPackets", "controlBytes", "arpPackets", "arpBytes"});
    return columns;
}

void
AirSums::AddMessage(bool isArp, uint32_t bytes)
{
    (isArp ? arpPackets : controlPackets)++;
    (isArp ? arpBytes : controlBytes) += bytes;
}

void
AirSums::WriteTo(CsvWriter& table, bool knowsMessages) const
{
    table.Count(dataTransmissions);
    for (uint64_t count : {controlPackets, controlBytes, arpPackets, arpBytes})
    {
        table.Count(knowsMessages ? std::optional(count) : std::nullopt);
    }
}

} // namespace ns3::hopcast
