// SPDX-License-Identifier: GPL-2.0-only
/* The groups of columns that several of a run's tables have. */
#ifndef HOPCAST_TABLE_SUMS_H
#define HOPCAST_TABLE_SUMS_H

#include "ns3/hopcast-csv-writer.h"
#include "ns3/hopcast-packet-record.h"

namespace ns3::hopcast
{

/** Without the error in the last digit that Time::GetSeconds may have. */
double ToSeconds(Time time);

/** What became of some of the packets. */
struct DeliverySums
{
    uint64_t sent{0};
    uint64_t expected{0};
    uint64_t reachable{0};
    uint64_t delivered{0};
    uint64_t segments{0};
    uint64_t deliveredBytes{0};
    uint64_t bytesInWindow{0};
    Mean delay;
    Mean hops;

    /** Those columns, and then its own. */
    static CsvWriter::Columns After(CsvWriter::Columns columns);

    void Add(const PacketRecord& record);
    void AddSegment(Time segmentDelay);
    /** `seconds` is the time in which bytesInWindow arrived. */
    void WriteTo(CsvWriter& table, double seconds) const;
};

/** What was put on the air, by one node or in one step of time. */
struct AirSums
{
    uint64_t dataTransmissions{0};
    uint64_t controlPackets{0};
    uint64_t controlBytes{0};
    uint64_t arpPackets{0};
    uint64_t arpBytes{0};

    static CsvWriter::Columns After(CsvWriter::Columns columns);

    void AddMessage(bool isArp, uint32_t bytes);
    void WriteTo(CsvWriter& table, bool knowsMessages = true) const;
};

} // namespace ns3::hopcast

#endif
