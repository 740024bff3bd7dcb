// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-membership.h"

#include "ns3/simulator.h"

#include <sstream>
#include <stdexcept>

namespace ns3::hopcast
{

NS_OBJECT_ENSURE_REGISTERED(Membership);

void
Join(Ptr<Node> node, Ipv4Address group, Ipv4Address source)
{
    Membership::Of(node)->Join(group, source);
}

void
Leave(Ptr<Node> node, Ipv4Address group, Ipv4Address source)
{
    Membership::Of(node)->Leave(group, source);
}

void
SetOwner(Ptr<Node> node, Ipv4Address group, Ipv4Address owner)
{
    Membership::Of(node)->SetOwner(group, owner);
}

TypeId
Membership::GetTypeId()
{
    static TypeId type = TypeId("ns3::hopcast::Membership")
                             .SetParent<Object>()
                             .SetGroupName("Hopcast")
                             .AddTraceSource("Join",
                                             "The node has joined a group",
                                             MakeTraceSourceAccessor(&Membership::m_joinTrace),
                                             "ns3::hopcast::Membership::ChangeCallback")
                             .AddTraceSource("Owner",
                                             "The node has been told a group's owner",
                                             MakeTraceSourceAccessor(&Membership::m_ownerTrace),
                                             "ns3::hopcast::Membership::ChangeCallback")
                             .AddTraceSource("Leave",
                                             "The node has left a group",
                                             MakeTraceSourceAccessor(&Membership::m_leaveTrace),
                                             "ns3::hopcast::Membership::ChangeCallback");
    return type;
}

// Not aggregated to the node: ns-3's DSR starts anew at each aggregation, and fails an assertion.
Ptr<Membership>
Membership::Of(Ptr<Node> node)
{
    static std::map<uint32_t, Ptr<Membership>> byNode;
    if (byNode.empty())
    {
        Simulator::ScheduleDestroy(+[] { byNode.clear(); });
    }
    Ptr<Membership>& membership = byNode[node->GetId()];
    if (!membership)
    {
        membership = CreateObject<Membership>();
    }
    return membership;
}

void
Membership::Join(Ipv4Address group, Ipv4Address source)
{
    if (!group.IsMulticast() || source.IsMulticast() || source.IsBroadcast())
    {
        std::ostringstream message;
        message << "cannot join " << group << " for the source " << source
                << ": the group must be in 224.0.0.0/4, and the source a node's address";
        throw std::invalid_argument(message.str());
    }
    if (m_groups[group].insert(source).second)
    {
        m_joinTrace(group, source);
    }
}

void
Membership::Leave(Ipv4Address group, Ipv4Address source)
{
    auto sources = m_groups.find(group);
    if (sources == m_groups.end() || (!source.IsAny() && sources->second.erase(source) == 0))
    {
        return;
    }
    if (source.IsAny() || sources->second.empty())
    {
        m_groups.erase(sources);
    }
    m_leaveTrace(group, source);
}

void
Membership::SetOwner(Ipv4Address group, Ipv4Address owner)
{
    auto known = m_owners.find(group);
    if (known != m_owners.end() && known->second == owner)
    {
        return;
    }
    if (!group.IsMulticast() || owner.IsMulticast() || owner.IsBroadcast() || owner.IsAny() ||
        m_groups.count(group) > 0)
    {
        std::ostringstream message;
        message << "cannot make " << owner << " the owner of " << group << ": the group must be in "
                << "224.0.0.0/4 and not yet joined, and the owner a node's address";
        throw std::invalid_argument(message.str());
    }
    m_owners[group] = owner;
    m_ownerTrace(group, owner);
}

const std::map<Ipv4Address, Ipv4Address>&
Membership::GetOwners() const
{
    return m_owners;
}

bool
Membership::Has(Ipv4Address group, Ipv4Address source) const
{
    auto sources = m_groups.find(group);
    return sources != m_groups.end() &&
           sources->second.count(source) + sources->second.count(Ipv4Address::GetAny()) > 0;
}

const Membership::Groups&
Membership::GetGroups() const
{
    return m_groups;
}

} // namespace ns3::hopcast
