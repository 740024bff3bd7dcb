// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_MEMBERSHIP_H
#define HOPCAST_MEMBERSHIP_H

#include "ns3/ipv4-address.h"
#include "ns3/node.h"
#include "ns3/traced-callback.h"

#include <map>
#include <set>

namespace ns3::hopcast
{

/**
 * Makes the node a member of a group: for one source or, without one, for any. It works before and
 * during the run. Throws std::invalid_argument for an address that is no group's.
 */
void Join(Ptr<Node> node, Ipv4Address group, Ipv4Address source = Ipv4Address::GetAny());

/** Undoes Join. Without a source, the node leaves the group for all sources. */
void Leave(Ptr<Node> node, Ipv4Address group, Ipv4Address source = Ipv4Address::GetAny());

/**
 * Tells a member or a source which node owns a group, for ASSM, BEMRP and CBT; others ignore it. It
 * must come before the node joins, or throws std::invalid_argument.
 */
void SetOwner(Ptr<Node> node, Ipv4Address group, Ipv4Address owner);

/** The groups that a node has joined, which ns-3's IPv4 does not keep. */
class Membership : public Object
{
  public:
    using Groups = std::map<Ipv4Address, std::set<Ipv4Address>>;
    /** Signature of the trace sources Join, Leave and Owner. */
    using ChangeCallback = void (*)(Ipv4Address group, Ipv4Address source);

    static TypeId GetTypeId();

    /** The node's own, which is made if need be. */
    static Ptr<Membership> Of(Ptr<Node> node);

    void Join(Ipv4Address group, Ipv4Address source);
    void Leave(Ipv4Address group, Ipv4Address source);

    void SetOwner(Ipv4Address group, Ipv4Address owner);
    /** By group. */
    const std::map<Ipv4Address, Ipv4Address>& GetOwners() const;

    /** Whether the node wants what this source sends to the group. */
    bool Has(Ipv4Address group, Ipv4Address source) const;
    /** The sources joined for each group; 0.0.0.0 is any. */
    const Groups& GetGroups() const;

  private:
    Groups m_groups;
    std::map<Ipv4Address, Ipv4Address> m_owners;
    TracedCallback<Ipv4Address, Ipv4Address> m_ownerTrace;
    TracedCallback<Ipv4Address, Ipv4Address> m_joinTrace;
    TracedCallback<Ipv4Address, Ipv4Address> m_leaveTrace;
};

} // namespace ns3::hopcast

#endif
