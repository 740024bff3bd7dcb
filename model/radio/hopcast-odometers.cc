// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-odometers.h"

#include "ns3/node-list.h"
#include "ns3/node.h"
#include "ns3/simulator.h"

namespace ns3::hopcast
{

// Not yet, for a script may give the nodes their movement after their radios.
Odometers::Odometers()
    : m_start(Simulator::ScheduleNow(&Odometers::FollowAll, this))
{
}

// Simulator::Cancel would need the simulator, which may be gone.
Odometers::~Odometers()
{
    m_start.PeekEventImpl()->Cancel();
}

void
Odometers::FollowAll()
{
    for (uint32_t node = 0; node < NodeList::GetNNodes(); node++)
    {
        if (NodeList::GetNode(node)->GetObject<MobilityModel>())
        {
            Follow(node);
        }
    }
}

void
Odometers::Follow(uint32_t node)
{
    NS_ABORT_MSG_IF(node == LinkEnd::NO_NODE,
                    "Shadowing and fading with memory need mobility models that belong to nodes.");
    m_legs.resize(std::max<size_t>(m_legs.size(), node + 1));
    if (!m_legs[node].isFollowed)
    {
        auto mobility = NodeList::GetNode(node)->GetObject<MobilityModel>();
        m_legs[node] = {mobility->GetPosition(), 0, true};
        m_connections.Add(mobility,
                          "CourseChange",
                          MakeCallback(&Odometers::NoteCourseChange, this).Bind(node));
    }
}

// To be put in its first place is no travel for a node.
void
Odometers::NoteCourseChange(uint32_t node, Ptr<const MobilityModel> mobility)
{
    Vector place = mobility->GetPosition();
    m_legs[node] = {place, Now().IsZero() ? 0 : m_legs[node].GetMetresAt(place), true};
}

} // namespace ns3::hopcast
