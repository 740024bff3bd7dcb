// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_MEASUREMENT_TAGS_H
#define HOPCAST_MEASUREMENT_TAGS_H

#include "ns3/tag.h"

#include <ostream>

namespace ns3::hopcast
{

/** A number that travels with one copy of a packet, for the measurement. No protocol reads it. */
template <typename Kind>
class NumberTag : public Tag
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId type = TypeId(Kind::NAME)
                                 .SetParent(Tag::GetTypeId())
                                 .SetGroupName("Hopcast")
                                 .template AddConstructor<Kind>();
        return type;
    }

    TypeId GetInstanceTypeId() const override
    {
        return GetTypeId();
    }

    uint32_t GetSerializedSize() const override
    {
        return sizeof number;
    }

    void Serialize(TagBuffer buffer) const override
    {
        buffer.WriteU32(number);
    }

    void Deserialize(TagBuffer buffer) override
    {
        number = buffer.ReadU32();
    }

    void Print(std::ostream& stream) const override
    {
        stream << number;
    }

    uint32_t number{0};
};

/** Which of its PacketRecord's steps the copy took last. */
struct StepTag : NumberTag<StepTag>
{
    static constexpr const char* NAME = "ns3::hopcast::StepTag";
};

/** The bytes that a measured TCP segment had as TCP sent it, with its header. */
struct SegmentTag : NumberTag<SegmentTag>
{
    static constexpr const char* NAME = "ns3::hopcast::SegmentTag";
};

} // namespace ns3::hopcast

#endif
