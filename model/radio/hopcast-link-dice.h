// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_LINK_DICE_H
#define HOPCAST_LINK_DICE_H

#include "ns3/rng-seed-manager.h"

#include <algorithm>
#include <cstdint>

namespace ns3::hopcast
{

/**
 * A link's own row of random numbers, alike in both directions. They depend on the run's seed and
 * number alone, and not on which of them have been looked at. They are those of SplitMix64.
 */
class LinkDice
{
  public:
    /** Of this run, for one use. */
    static uint64_t MakeSeed(uint64_t use)
    {
        return Mix(Mix(Mix(use) + RngSeedManager::GetSeed()) + RngSeedManager::GetRun());
    }

    LinkDice(uint64_t seed, uint32_t a, uint32_t b)
        : m_start(Mix(seed + STRIDE * (uint64_t{std::min(a, b)} << 32 | std::max(a, b))))
    {
    }

    uint64_t operator[](int64_t index) const
    {
        return Mix(m_start + STRIDE * static_cast<uint64_t>(index));
    }

  private:
    static constexpr uint64_t STRIDE = 0x9e3779b97f4a7c15;

    static uint64_t Mix(uint64_t bits)
    {
        bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9;
        bits = (bits ^ bits >> 27) * 0x94d049bb133111eb;
        return bits ^ bits >> 31;
    }

    uint64_t m_start;
};

} // namespace ns3::hopcast

#endif
