// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-multicast-helper.h"

#include "hopcast-dsr.h"
#include "hopcast-protocols.h"

#include "ns3/hopcast-multicast-protocol.h"

#include <stdexcept>

namespace ns3::hopcast
{

MulticastHelper::MulticastHelper(const std::string& protocol, const std::string& family)
    : RoutingHelper(protocol, family, true),
      m_unicast(MakeUnicastHelper(hc_protocol_describe(FindProtocol(protocol))->unicast))
{
}

void
MulticastHelper::SetUnicast(const Ipv4RoutingHelper& unicast)
{
    if (dynamic_cast<const MulticastHelper*>(&unicast))
    {
        throw std::invalid_argument("SetUnicast takes the helper of a unicast protocol");
    }
    m_unicast.reset(unicast.Copy());
}

void
MulticastHelper::SetUnicast(const DsrHelper& dsr)
{
    m_unicast = MakeDsrHelper(dsr);
}

MulticastHelper*
MulticastHelper::Copy() const
{
    return new MulticastHelper(*this);
}

Ptr<Ipv4RoutingProtocol>
MulticastHelper::Create(Ptr<Node> node) const
{
    Ptr<Ipv4RoutingProtocol> unicast = m_unicast->Create(node);
    auto protocol = DynamicCast<MulticastProtocol>(RoutingHelper::Create(node));
    protocol->SetUnicast(unicast, FindUnicastAccess);
    return protocol;
}

} // namespace ns3::hopcast
