// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_BUILDING_LOSS_H
#define HOPCAST_BUILDING_LOSS_H

#include "hopcast-buildings.h"
#include "hopcast-link-cache.h"
#include "hopcast-link-loss.h"

namespace ns3::hopcast
{

/** A loss for each wall and each metre inside buildings (Sommer and others, 2011). */
class BuildingLossModel : public LinkLoss
{
  public:
    static TypeId GetTypeId();

    explicit BuildingLossModel(std::shared_ptr<const Town> town);

    double Apply(double dbm,
                 const LinkEnd& from,
                 const LinkEnd& to,
                 double floorDbm) const override;

  private:
    /** The buildings near a link. They are all that matter until an end has moved by the margin. */
    struct Corridor
    {
        Vector2D from{INFINITY, INFINITY};
        Vector2D to;
        std::vector<const Building*> buildings;
    };

    /** It stops once the loss is above `mostDb`. */
    double AddUp(Corridor& corridor, const Vector& from, const Vector& to, double mostDb) const;
    double GetLossDb(Corridor& corridor, const Vector& from, const Vector& to, double mostDb) const;

    std::shared_ptr<const Town> m_town;
    double m_wallDb{0};
    double m_metreDb{0};
    mutable LinkCache<Corridor> m_corridors;
};

} // namespace ns3::hopcast

#endif
