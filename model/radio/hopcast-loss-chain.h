// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_LOSS_CHAIN_H
#define HOPCAST_LOSS_CHAIN_H

#include "hopcast-link-loss.h"

#include <optional>
#include <vector>

namespace ns3::hopcast
{

/** Some of ns-3's loss models in a row, each asked in the quickest way that it allows. */
class LossChain
{
  public:
    /** The model alone, without those that are chained to it. Its attributes count as they are. */
    void Add(const Ptr<PropagationLossModel>& model);

    /** The power that is left. Once that is below the floor, any power below the floor will do. */
    double Apply(double dbm, const LinkEnd& from, const LinkEnd& to, double floorDbm) const;
    /** The most that any link between these places can have. */
    double ApplyAtBest(double dbm, const LinkEnd& from, const LinkEnd& to) const;

  private:
    struct LogDistance
    {
        double nearby; //!< m
        double lossThereDb;
        double dbPerDecade;
    };

    struct Step
    {
        Ptr<PropagationLossModel> model;
        const LinkLoss* own;
        std::optional<LogDistance> logDistance;
        double laterGainDb{0}; //!< the most that the steps after it can add
    };

    double ApplyStock(const Step& step, double dbm, const LinkEnd& from, const LinkEnd& to) const;

    std::vector<Step> m_steps;
    Ptr<MobilityModel> m_here;  //!< for an end without one, at less cost than a node's own
    Ptr<MobilityModel> m_there; //!< likewise
};

} // namespace ns3::hopcast

#endif
