// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_SIM_MISBEHAVIOUR_H
#define HOPCAST_SIM_MISBEHAVIOUR_H

#include "options.h"

#include "ns3/hopcast-misbehaviour-helper.h"
#include "ns3/hopcast-traffic-helper.h"

namespace ns3::hopcast::sim
{

/** The nodes that the options make misbehave. Its functions throw std::invalid_argument. */
class Culprits
{
  public:
    /** Once the flows are resolved. Random ones are drawn anew if they have a culprit for an end.
     */
    Culprits(Options& options,
             const NodeContainer& nodes,
             const std::vector<std::string>& names,
             const std::vector<FlowRow>& rows);

    std::set<uint32_t> GetAll() const;
    /** Once the nodes have their addresses. */
    void Corrupt(const NodeContainer& nodes) const;

  private:
    std::string m_option; //!< that says who they are
    std::optional<MisbehaviourHelper> m_helper;
    std::vector<uint32_t> m_order;
};

} // namespace ns3::hopcast::sim

#endif
