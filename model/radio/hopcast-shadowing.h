// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_SHADOWING_H
#define HOPCAST_SHADOWING_H

#include "hopcast-link-cache.h"
#include "hopcast-odometers.h"

namespace ns3::hopcast
{

/**
 * Log-normal shadowing with memory (Gudmundson, 1991). A link's shadows before and after its two
 * ends have travelled x metres in all have the correlation exp(-x / Distance).
 */
class ShadowingLossModel : public LinkLoss
{
  public:
    /** No shadow lies further from the mean, so that links have a longest length. */
    static constexpr double MOST_DEVIATIONS = 3.5;

    static TypeId GetTypeId();

    double Apply(double dbm,
                 const LinkEnd& from,
                 const LinkEnd& to,
                 double floorDbm) const override;
    double GetLargestGainDb() const override;

  private:
    struct Shadow
    {
        int64_t step{-1};
        double deviations{0};
    };

    void Advance(Shadow& shadow, int64_t step, uint32_t a, uint32_t b) const;

    double m_deviationDb{0};
    double m_distance{0};
    mutable uint64_t m_seed{0};
    mutable Odometers m_odometers;
    mutable LinkCache<Shadow> m_shadows;
};

} // namespace ns3::hopcast

#endif
