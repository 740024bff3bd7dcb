// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_LINK_TABLE_H
#define HOPCAST_LINK_TABLE_H

#include "hopcast-link-loss.h"

#include "ns3/node-container.h"
#include "ns3/random-variable-stream.h"

#include <memory>

namespace ns3::hopcast
{

/** The share of frames that arrive, for each direction of each link, over time. */
struct LinkTable
{
    struct Change
    {
        int64_t nanoseconds;
        double delivery;
    };

    struct Link
    {
        uint32_t to;
        std::vector<Change> changes; //!< in their order; before the first, nothing arrives
    };

    std::vector<std::vector<Link>> senders; //!< each one's links, in the order of their receivers
};

/**
 * Lets each frame arrive with its link's probability. It sets the power, whatever was sent: one
 * for frames that arrive, and one for those that are missed, between which the radio's threshold
 * must lie. Where the probability is 0, no power arrives.
 */
class TableLossModel : public LinkLoss
{
  public:
    static TypeId GetTypeId();

    /** The table's node i is the container's node i. */
    TableLossModel(std::shared_ptr<const LinkTable> table, const NodeContainer& nodes);

    double Apply(double dbm,
                 const LinkEnd& from,
                 const LinkEnd& to,
                 double floorDbm) const override;

    /** That a frame has at least this power. Nodes go by their IDs. */
    double GetChance(uint32_t from, uint32_t to, double leastDbm) const;
    /** Those that a node's frames reach at some time. */
    const std::vector<uint32_t>& GetReceivers(uint32_t node) const;

  private:
    struct Member
    {
        uint32_t index{LinkEnd::NO_NODE}; //!< in the table
        std::vector<uint32_t> receivers;
    };

    const Member& Find(uint32_t node) const;
    double GetDelivery(uint32_t from, uint32_t to) const;
    int64_t DoAssignStreams(int64_t stream) override;

    std::shared_ptr<const LinkTable> m_table;
    std::vector<Member> m_members; //!< by the node's ID; the last stands for all others
    Ptr<UniformRandomVariable> m_random;
    double m_arrivingDbm{0};
    double m_missedDbm{0};
};

} // namespace ns3::hopcast

#endif
