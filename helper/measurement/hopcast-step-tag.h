// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_STEP_TAG_H
#define HOPCAST_STEP_TAG_H

#include "ns3/tag.h"

#include <ostream>

namespace ns3::hopcast
{

/** Which of the Ledger's steps a copy of a packet took last. No protocol reads it. */
class StepTag : public Tag
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId type = TypeId("ns3::hopcast::StepTag")
                                 .SetParent<Tag>()
                                 .SetGroupName("Hopcast")
                                 .AddConstructor<StepTag>();
        return type;
    }

    TypeId GetInstanceTypeId() const override
    {
        return GetTypeId();
    }

    uint32_t GetSerializedSize() const override
    {
        return sizeof step;
    }

    void Serialize(TagBuffer buffer) const override
    {
        buffer.WriteU32(step);
    }

    void Deserialize(TagBuffer buffer) override
    {
        step = buffer.ReadU32();
    }

    void Print(std::ostream& stream) const override
    {
        stream << "step=" << step;
    }

    uint32_t step{0};
};

} // namespace ns3::hopcast

#endif
