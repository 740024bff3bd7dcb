// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-start-up.h"

#include "ns3/hopcast-compat.h"
#include "ns3/icmpv4-l4-protocol.h"
#include "ns3/icmpv4.h"
#include "ns3/ipv4-route.h"

namespace ns3::hopcast
{

namespace
{

class StartUpHelper : public Ipv4RoutingHelper
{
  public:
    StartUpHelper(HelperMaker make, StartUp startUp)
        : m_make(std::move(make)),
          m_startUp(std::move(startUp))
    {
    }

    StartUpHelper* Copy() const override
    {
        return new StartUpHelper(*this);
    }

    Ptr<Ipv4RoutingProtocol> Create(Ptr<Node> node) const override
    {
        ScheduleCall(Seconds(0), [node, startUp = m_startUp] { startUp(node); });
        return m_make()->Create(node);
    }

  private:
    HelperMaker m_make;
    StartUp m_startUp;
};

void
SendUnlessUnreachableToSelf(IpL4Protocol::DownTargetCallback down,
                            Ptr<Packet> packet,
                            Ipv4Address from,
                            Ipv4Address to,
                            uint8_t protocol,
                            Ptr<Ipv4Route> route)
{
    Icmpv4Header icmp;
    packet->PeekHeader(icmp);
    if (from != to || icmp.GetType() != Icmpv4Header::ICMPV4_DEST_UNREACH ||
        icmp.GetCode() != Icmpv4DestinationUnreachable::ICMPV4_NET_UNREACHABLE)
    {
        down(packet, from, to, protocol, route);
    }
}

} // namespace

std::unique_ptr<Ipv4RoutingHelper>
WithStartUp(HelperMaker make, StartUp startUp)
{
    return std::make_unique<StartUpHelper>(std::move(make), std::move(startUp));
}

void
DropUnreachablesToSelf(Ptr<Node> node)
{
    if (auto icmp = node->GetObject<Icmpv4L4Protocol>())
    {
        icmp->SetDownTarget(MakeBoundCallback(&SendUnlessUnreachableToSelf, icmp->GetDownTarget()));
    }
}

} // namespace ns3::hopcast
