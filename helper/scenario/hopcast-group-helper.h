// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_GROUP_HELPER_H
#define HOPCAST_GROUP_HELPER_H

#include "ns3/hopcast-traffic-helper.h"
#include "ns3/node-container.h"

#include <set>

namespace ns3::hopcast
{

struct GroupPlan;

/**
 * Chooses the sources and members of groups, and has the members join and leave. For one run
 * number it does the same whatever the protocol. Bad values throw std::invalid_argument.
 */
class GroupHelper
{
  public:
    /** The addresses that the groups get: 225.0.0.1 and on. */
    static std::vector<Ipv4Address> GetAddresses(uint32_t groupCount);

    /** In each group. No node is both, and the first source is the owner. */
    void SetSize(uint32_t members, uint32_t sources);
    /** The members are the nodes nearest to the first source as they are chosen, and not random. */
    void SetClustered(bool isOn);
    /** So many times a second, a random member of each group leaves and another node joins. */
    void SetChurn(double rate);
    /**
     * The nodes move by this file, and only those that are present are chosen. A member or source
     * that leaves is replaced. When the owner leaves, the group is drawn anew, with a new address.
     */
    void SetMovement(const MovementFile& file);

    /** These nodes, by their places among the interfaces, are never chosen. */
    void LeaveOut(const std::set<uint32_t>& nodes);

    /** All addresses that Install will give, for a protocol that needs them beforehand. */
    std::vector<Ipv4Address> ListAddresses(uint32_t groupCount, Time start, Time stop) const;

    /**
     * The first members join for each source, between a quarter and half of the time until
     * `start`. Churn runs from `start` until `stop`.
     */
    std::vector<Group> Install(const Ipv4InterfaceContainer& interfaces,
                               uint32_t groupCount,
                               Time start,
                               Time stop) const;

  private:
    /** Empty if no node is absent. */
    std::optional<GroupPlan> Plan(uint32_t groupCount, Time start, Time stop) const;

    uint32_t m_members{10};
    uint32_t m_sources{1};
    bool m_isClustered{false};
    double m_churn{0};
    std::optional<MovementFile> m_movement;
    std::set<uint32_t> m_leftOut;
};

} // namespace ns3::hopcast

#endif
