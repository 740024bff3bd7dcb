// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_HEARING_H
#define HOPCAST_HEARING_H

#include "ns3/mobility-model.h"
#include "ns3/net-device.h"
#include "ns3/propagation-loss-model.h"

#include <optional>
#include <string>

namespace ns3::hopcast
{

/** Who hears a radio, by its channel's loss model and its PHY's thresholds. It draws no random
 * number. */
class Hearing
{
  public:
    /** The device's settings count as they are now. */
    explicit Hearing(Ptr<NetDevice> device);

    /** Why it cannot be known; empty if it can. */
    const std::string& GetDoubt() const;

    /** How far the other radio, on the same channel, hears this one, if only the distance counts.
     */
    std::optional<double> GetRangeTo(const Hearing& other) const;

    bool IsHeardBy(const Hearing& other, Ptr<MobilityModel> here, Ptr<MobilityModel> there) const;

    /** Whether both send and hear alike, over one loss model. */
    bool IsLike(const Hearing& other) const;

  private:
    void ReadLoss(Ptr<Object> channel);

    Ptr<PropagationLossModel> m_loss;
    std::optional<double> m_range; //!< of one of hopcast's own radios
    double m_sendingDbm{0};
    double m_faintestDbm{0};
    bool m_isByDistance{true};
    bool m_isAllOrNothing{true}; //!< no signal is merely faint
    std::string m_doubt;
};

} // namespace ns3::hopcast

#endif
