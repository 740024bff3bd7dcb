// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-range-check.h"

#include "hopcast-link-rule.h"

#include "ns3/hopcast-text.h"

namespace ns3::hopcast
{

namespace
{

/** Nodes move while a frame is on the air, and one that jumps accounts for a frame or two. */
constexpr double RANGE_SLACK = 1.02;
constexpr uint64_t FEWEST_BEYOND = 3;
constexpr uint64_t FRAMES_FOR_ONE_BEYOND = 200;
/** Collisions take some frames at any distance, but not so many in a row, or so large a share. */
constexpr uint64_t FEWEST_UNHEARD = 8;
constexpr uint64_t SENT_FOR_ONE_HEARD = 30;

} // namespace

RangeCheck::RangeCheck(const TopologyOracle& oracle)
    : m_oracle(oracle)
{
}

bool
RangeCheck::IsNeeded() const
{
    return !m_oracle.GetRule().GetDoubt().empty() && m_oracle.GetRule().HasRange();
}

RangeCheck::Ring&
RangeCheck::FindRing(uint32_t sender, uint32_t receiver, bool isBroadcast)
{
    double ranges = m_oracle.GetDistance(sender, receiver) / m_oracle.GetRange();
    size_t ring = ranges > RANGE_SLACK
                      ? RING_COUNT
                      : std::min(static_cast<size_t>(ranges * RING_COUNT), RING_COUNT - 1);
    return (isBroadcast ? m_broadcast : m_unicast)[ring];
}

void
RangeCheck::NoteSent(uint32_t sender, std::optional<uint32_t> receiver)
{
    for (uint32_t other : m_oracle.GetNeighbours(sender))
    {
        FindRing(sender, other, !receiver).sent += receiver.value_or(other) == other ? 1 : 0;
    }
}

void
RangeCheck::NoteHeard(uint32_t sender, uint32_t receiver, bool isBroadcast)
{
    FindRing(sender, receiver, isBroadcast).heard++;
}

std::optional<std::string>
RangeCheck::FindSilence(const Rings& rings) const
{
    std::optional<std::string> fault;
    Ring outer;
    for (size_t ring = RING_COUNT; ring-- > 0;)
    {
        outer = {outer.sent + rings[ring].sent, outer.heard + rings[ring].heard};
        if (rings[ring].sent > 0 && outer.sent >= FEWEST_UNHEARD &&
            outer.heard * SENT_FOR_ONE_HEARD < outer.sent)
        {
            fault = Compose("it is too long: from ",
                            m_oracle.GetRange() * static_cast<double>(ring) / RING_COUNT,
                            " m on, ",
                            outer.heard,
                            " of ",
                            outer.sent,
                            " frames arrived");
        }
    }
    return fault;
}

// Broadcasts go at a lower rate, and may reach further than any link does.
std::optional<std::string>
RangeCheck::FindFault() const
{
    uint64_t heard = 0;
    for (const Ring& ring : m_unicast)
    {
        heard += ring.heard;
    }
    const Ring& beyond = heard > 0 ? m_unicast.back() : m_broadcast.back();
    if (beyond.heard >= FEWEST_BEYOND && beyond.heard * FRAMES_FOR_ONE_BEYOND >= heard)
    {
        return Compose("it is too short: ", beyond.heard, " frames arrived from further away");
    }
    std::optional<std::string> fault = FindSilence(m_broadcast);
    return fault ? fault : FindSilence(m_unicast);
}

} // namespace ns3::hopcast
