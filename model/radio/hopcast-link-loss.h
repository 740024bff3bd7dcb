// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_LINK_LOSS_H
#define HOPCAST_LINK_LOSS_H

#include "ns3/mobility-model.h"
#include "ns3/propagation-loss-model.h"

namespace ns3::hopcast
{

/** A node at one end of a link. */
struct LinkEnd
{
    static constexpr uint32_t NO_NODE = UINT32_MAX;

    /** Where the mobility model is now, and whose it is. */
    static LinkEnd Of(const Ptr<MobilityModel>& mobility);

    uint32_t node; //!< its ID
    Vector place;
    MobilityModel* mobility; //!< null if a loss model needs no more than the place
};

/** ns-3's CalculateDistance passes through its log twice, which counts where it is called so often.
 */
inline double
GetSquaredDistance(const Vector& a, const Vector& b)
{
    double x = b.x - a.x;
    double y = b.y - a.y;
    double z = b.z - a.z;
    return x * x + y * y + z * z;
}

/** A loss model of hopcast's own. Its radios and its oracle ask it without ns-3's detours. */
class LinkLoss : public PropagationLossModel
{
  public:
    static TypeId GetTypeId();

    /** The power that is left. Once that is below the floor, any power below the floor will do. */
    virtual double Apply(double dbm,
                         const LinkEnd& from,
                         const LinkEnd& to,
                         double floorDbm) const = 0;

    /** The most that it adds to a power. */
    virtual double GetLargestGainDb() const;

  private:
    double DoCalcRxPower(double dbm, Ptr<MobilityModel> a, Ptr<MobilityModel> b) const override;
    int64_t DoAssignStreams(int64_t stream) override;
};

} // namespace ns3::hopcast

#endif
