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
    /** The model alone, with the attributes that it has now. It must not be a table of links. */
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

        double GetLossDb(double squaredDistance) const;
        /** A little less than that, at a fraction of the cost. */
        double GetLeastLossDb(double squaredDistance) const;
    };

    struct Step
    {
        Ptr<PropagationLossModel> model;
        const LinkLoss* own;
        std::optional<LogDistance> logDistance;
        double laterGainDb{0}; //!< the most that the steps after it can add
    };

    double ApplyStock(const Step& step, double dbm, const LinkEnd& from, const LinkEnd& to) const;

    double ApplyFrom(size_t first,
                     double dbm,
                     const LinkEnd& from,
                     const LinkEnd& to,
                     double floorDbm) const;

    std::vector<Step> m_steps;
    bool m_canEstimate{false};  //!< the distance comes first, and then only models of our own
    Ptr<MobilityModel> m_here;  //!< for an end without one, at less cost than a node's own
    Ptr<MobilityModel> m_there; //!< likewise
};

} // namespace ns3::hopcast

#endif
