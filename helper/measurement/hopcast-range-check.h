// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_RANGE_CHECK_H
#define HOPCAST_RANGE_CHECK_H

#include "ns3/hopcast-oracle.h"

#include <array>

namespace ns3::hopcast
{

/** Holds a stated range against the frames that arrive, where the radios cannot tell their own. */
class RangeCheck
{
  public:
    explicit RangeCheck(const TopologyOracle& oracle);

    /** Whether the oracle rests on a stated range. Only then need it be told of frames. */
    bool IsNeeded() const;

    /** Of a frame with a packet. Without a receiver it is a broadcast. */
    void NoteSent(uint32_t sender, std::optional<uint32_t> receiver);
    void NoteHeard(uint32_t sender, uint32_t receiver, bool isBroadcast);

    /** How the frames disprove the range, if they do. */
    std::optional<std::string> FindFault() const;

  private:
    static constexpr size_t RING_COUNT = 50;

    /** The frames whose receivers were at about one distance. */
    struct Ring
    {
        uint64_t sent{0};
        uint64_t heard{0};
    };

    /** The last is beyond the range. */
    using Rings = std::array<Ring, RING_COUNT + 1>;

    Ring& FindRing(uint32_t sender, uint32_t receiver, bool isBroadcast);
    std::optional<std::string> FindSilence(const Rings& rings) const;

    const TopologyOracle& m_oracle;
    Rings m_unicast{};
    Rings m_broadcast{};
};

} // namespace ns3::hopcast

#endif
