// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_JAKES_H
#define HOPCAST_JAKES_H

#include "hopcast-odometers.h"

namespace ns3::hopcast
{

/**
 * Rayleigh fading between two moving nodes, as a sum of waves. After the ends have travelled x and
 * y wavelengths, the amplitude has the correlation J0(2 pi x) J0(2 pi y) (Akki and Haber, 1986).
 */
class JakesLossModel : public LinkLoss
{
  public:
    static TypeId GetTypeId();

    double Apply(double dbm,
                 const LinkEnd& from,
                 const LinkEnd& to,
                 double floorDbm) const override;
    double GetLargestGainDb() const override;

  private:
    double m_hertz{0};
    double m_ambientSpeed{0};
    mutable uint64_t m_seed{0};
    mutable Odometers m_odometers;
};

} // namespace ns3::hopcast

#endif
