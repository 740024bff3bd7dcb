// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_PATH_LOSS_H
#define HOPCAST_PATH_LOSS_H

#include "ns3/hopcast-link-table.h"
#include "ns3/hopcast-loss-chain.h"

#include <functional>
#include <string>
#include <vector>

namespace ns3::hopcast
{

/** What a chain of ns-3's loss models does to a frame, known without drawing a random number. */
class PathLoss
{
  public:
    /** The models' attributes count as they are now. */
    explicit PathLoss(Ptr<PropagationLossModel> chain, bool addsRayleighFading = false);

    /** That a frame sent with the one power arrives with at least the other. */
    double GetChance(double sendingDbm,
                     double faintestDbm,
                     const LinkEnd& here,
                     const LinkEnd& there) const;
    /** The same without any shadow or building in the way. Not for a table. */
    double GetBestChance(double sendingDbm,
                         double faintestDbm,
                         const LinkEnd& here,
                         const LinkEnd& there) const;

    /** That a frame and its acknowledgment both arrive, from the chance of each. */
    double GetChanceOfBoth(double there, double back) const;

    /** Whether a chance can be other than 0 and 1. */
    bool Fades() const;

    /** Null unless a table of links decides. */
    const TableLossModel* GetTable() const
    {
        return PeekPointer(m_table);
    }

    std::string doubt;         //!< why the chance cannot be known; empty if it can
    bool isByDistance{true};   //!< alone, and it never rises with the distance
    bool isBestAloft{true};    //!< over no distance is the chance higher than far above the ground
    bool isAllOrNothing{true}; //!< no signal is merely faint

  private:
    /** From the mean power's lead over the threshold in dB, and the distance. */
    using Fading = std::function<double(double marginDb, double metres)>;

    void Add(Ptr<PropagationLossModel> model);
    /** Empty unless the model is a fading whose distribution is known. */
    Fading FindFading(const PropagationLossModel& model);
    double ToChance(double marginDb, const LinkEnd& here, const LinkEnd& there) const;

    LossChain m_steady;
    Ptr<TableLossModel> m_table;
    double m_liftDb{0}; //!< by more, the fading lifts too few frames to matter
    Fading m_fading;
    bool m_fadesAlikeBothWays{false};
};

} // namespace ns3::hopcast

#endif
