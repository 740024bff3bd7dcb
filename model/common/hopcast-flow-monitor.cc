// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-flow-monitor.h"

#include "ns3/simulator.h"

#include <memory>
#include <optional>

namespace ns3::hopcast
{

namespace
{

class StampTag : public Tag
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId type = TypeId("ns3::hopcast::StampTag")
                                 .SetParent<Tag>()
                                 .SetGroupName("Hopcast")
                                 .AddConstructor<StampTag>();
        return type;
    }

    TypeId GetInstanceTypeId() const override
    {
        return GetTypeId();
    }

    uint32_t GetSerializedSize() const override
    {
        return sizeof(uint64_t);
    }

    void Serialize(TagBuffer buffer) const override
    {
        buffer.WriteU64(time.GetTimeStep());
    }

    void Deserialize(TagBuffer buffer) override
    {
        time = Time(static_cast<int64_t>(buffer.ReadU64()));
    }

    void Print(std::ostream& text) const override
    {
        text << time;
    }

    Time time{Now()};
};

// By its name, so that the module needs no FlowMonitor.
bool
IsMonitorsTag(TypeId type)
{
    return type.GetName() == "ns3::Ipv4FlowProbeTag";
}

Time
GetMonitorsPatience()
{
    TypeId::AttributeInformation info;
    TypeId::LookupByName("ns3::FlowMonitor").LookupAttributeByName("MaxPerHopDelay", &info);
    return DynamicCast<const TimeValue>(info.initialValue)->Get();
}

std::optional<Time>
FindEarliestStamp(const Packet& payload)
{
    std::optional<Time> earliest;
    for (ByteTagIterator tags = payload.GetByteTagIterator(); tags.HasNext();)
    {
        ByteTagIterator::Item item = tags.Next();
        if (StampTag stamp; item.GetTypeId() == StampTag::GetTypeId())
        {
            item.GetTag(stamp);
            earliest = std::min(earliest.value_or(stamp.time), stamp.time);
        }
    }
    return earliest;
}

} // namespace

void
StampForFlowMonitor(const Packet& payload)
{
    for (ByteTagIterator tags = payload.GetByteTagIterator(); tags.HasNext();)
    {
        if (IsMonitorsTag(tags.Next().GetTypeId()))
        {
            payload.AddByteTag(StampTag());
            return;
        }
    }
}

void
MarkAsCopyForFlowMonitor(const Packet& packet)
{
    if (StampTag stamp; packet.FindFirstMatchingByteTag(stamp))
    {
        stamp.time -= GetMonitorsPatience();
        packet.AddByteTag(stamp);
    }
}

// A byte tag can be removed only with all the others.
void
HideFromFlowMonitor(Packet& payload, const Ipv4Header& header, bool mayHaveArrived)
{
    std::optional<Time> since = FindEarliestStamp(payload);
    if (!since || (!mayHaveArrived && header.GetFragmentOffset() == 0 &&
                   Now() - *since < GetMonitorsPatience()))
    {
        return;
    }
    Packet tagged = payload;
    payload.RemoveAllByteTags();
    for (ByteTagIterator tags = tagged.GetByteTagIterator(); tags.HasNext();)
    {
        ByteTagIterator::Item item = tags.Next();
        if (!IsMonitorsTag(item.GetTypeId()) && item.GetTypeId().HasConstructor())
        {
            std::unique_ptr<Tag> tag(dynamic_cast<Tag*>(item.GetTypeId().GetConstructor()()));
            item.GetTag(*tag);
            payload.AddByteTag(*tag, item.GetStart(), item.GetEnd());
        }
    }
}

} // namespace ns3::hopcast
