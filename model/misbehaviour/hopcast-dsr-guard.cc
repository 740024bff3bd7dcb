// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-dsr-guard.h"

#include "ns3/dsr-routing.h"
#include "ns3/hopcast-assigned-numbers.h"
#include "ns3/ipv6-interface.h"

namespace ns3::hopcast
{

// IP asks a protocol of the interface before one of the whole node.
bool
DsrGuard::Install(Ptr<Ipv4Interface> interface, Test swallows)
{
    Ptr<NetDevice> device = interface->GetDevice();
    auto dsr = device->GetNode()->GetObject<dsr::DsrRouting>();
    if (!dsr)
    {
        return false;
    }
    auto guard = CreateObject<DsrGuard>();
    guard->m_dsr = dsr;
    guard->m_swallows = std::move(swallows);
    auto ipv4 = device->GetNode()->GetObject<Ipv4>();
    ipv4->Insert(guard, ipv4->GetInterfaceForDevice(device));
    return true;
}

int
DsrGuard::GetProtocolNumber() const
{
    return IP_PROTOCOL_DSR;
}

IpL4Protocol::RxStatus
DsrGuard::Receive(Ptr<Packet> packet, const Ipv4Header& header, Ptr<Ipv4Interface> interface)
{
    return m_swallows(packet, header) ? RX_OK : m_dsr->Receive(packet, header, interface);
}

IpL4Protocol::RxStatus
DsrGuard::Receive(Ptr<Packet>, const Ipv6Header&, Ptr<Ipv6Interface>)
{
    return RX_ENDPOINT_UNREACH;
}

void
DsrGuard::SetDownTarget(DownTargetCallback)
{
}

void
DsrGuard::SetDownTarget6(DownTargetCallback6)
{
}

IpL4Protocol::DownTargetCallback
DsrGuard::GetDownTarget() const
{
    return {};
}

IpL4Protocol::DownTargetCallback6
DsrGuard::GetDownTarget6() const
{
    return {};
}

} // namespace ns3::hopcast
