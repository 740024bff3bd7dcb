// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-locator.h"

#include "ns3/hopcast-interfaces.h"
#include "ns3/node-list.h"
#include "ns3/node.h"

#include <algorithm>

namespace ns3::hopcast
{

namespace
{

bool
IsAdHocAddress(Ptr<Ipv4> ipv4, Ipv4Address address)
{
    int32_t interface = ipv4->GetInterfaceForAddress(address);
    if (interface < 0 || ipv4->GetAddress(interface, 0).GetLocal() != address)
    {
        return false;
    }
    std::vector<uint32_t> adHoc = FindAdHocInterfaces(ipv4);
    return std::count(adHoc.begin(), adHoc.end(), static_cast<uint32_t>(interface)) > 0;
}

} // namespace

hc_motion
Locator::GetMotion(const Object& ofNode)
{
    m_own = m_own ? m_own : ofNode.GetObject<MobilityModel>();
    Vector p = m_own ? m_own->GetPosition() : Vector();
    Vector v = m_own ? m_own->GetVelocity() : Vector();
    return {{p.x, p.y, p.z}, {v.x, v.y, v.z}};
}

bool
Locator::Locate(Ipv4Address address, hc_vector& position)
{
    uint32_t& id = m_owners[address];
    for (uint32_t tried = 0; tried < NodeList::GetNNodes(); tried++)
    {
        Ptr<Node> node = NodeList::GetNode(id);
        auto ipv4 = node->GetObject<Ipv4>();
        auto mobility = node->GetObject<MobilityModel>();
        if (ipv4 && mobility && IsAdHocAddress(ipv4, address))
        {
            Vector place = mobility->GetPosition();
            position = {place.x, place.y, place.z};
            return true;
        }
        id = (id + 1) % NodeList::GetNNodes();
    }
    return false;
}

} // namespace ns3::hopcast
