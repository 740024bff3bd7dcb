// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_GROUP_PLANNER_H
#define HOPCAST_GROUP_PLANNER_H

#include "hopcast-traffic-helper.h"

namespace ns3::hopcast
{

/** What each group is to be like. */
struct GroupRules
{
    uint32_t members;
    uint32_t sources;
    bool isClustered;
    double churn; //!< replacements a second
};

/** A call that a node is to make: SetOwner, Join or Leave. */
struct GroupStep
{
    enum class Kind
    {
        SET_OWNER,
        JOIN,
        LEAVE
    };

    Time time;
    Kind kind;
    uint32_t node;
    Ipv4Address group;
    uint32_t source; //!< or the owner
};

struct GroupPlan
{
    std::vector<Group> groups;
    std::vector<Ipv4Address> addresses; //!< all that they have in their time
    std::vector<GroupStep> steps;       //!< those of one time are in their order
};

/**
 * Keeps groups filled from the nodes that are present. They begin with these addresses, and later
 * take those after the last. Throws std::invalid_argument for a plan that would fill the memory.
 */
GroupPlan PlanGroups(const MovementFile& file,
                     const std::vector<Ipv4Address>& addresses,
                     const GroupRules& rules,
                     Period period);

} // namespace ns3::hopcast

#endif
