// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-ip-path.h"

#include "hopcast-packets.h"

#include "ns3/arp-cache.h"
#include "ns3/hopcast-assigned-numbers.h"
#include "ns3/hopcast-flow-monitor.h"
#include "ns3/ipv4-interface.h"

#include <utility>

namespace ns3::hopcast
{

Ptr<Ipv4Route>
IpPath::GetRoute(Ipv4Address destination, hc_hop nextHop) const
{
    FillArpCache(nextHop);
    auto route = Create<Ipv4Route>();
    route->SetSource(address);
    route->SetDestination(destination);
    route->SetGateway(Ipv4Address(nextHop.address));
    route->SetOutputDevice(interface->GetDevice());
    return route;
}

// IP forwards a group's packet to all neighbours or to none, so a copy for one is sent as if new.
void
IpPath::Send(const Ptr<Packet>& payload, Ipv4Header header, bool isOwn, hc_hop to) const
{
    Ipv4Address destination = header.GetDestination();
    if (isOwn || (destination.IsMulticast() && to.address != destination.Get()))
    {
        ipv4->SendWithHeader(payload, header, GetRoute(destination, to));
        return;
    }
    header.SetTtl(header.GetTtl() + 1); // IP takes one off as it forwards
    if (!destination.IsMulticast())
    {
        forward(GetRoute(destination, to), payload, header);
        return;
    }
    auto route = Create<Ipv4MulticastRoute>();
    route->SetOutputTtl(index, 1);
    forwardToGroup(route, payload, header);
}

// Without a route IP only fires its trace. Its callback for errors also sends ICMP, from 3.49 on.
void
IpPath::Drop(const Ptr<Packet>& payload, Ipv4Header header, hc_drop_reason reason) const
{
    Ipv4Address destination = header.GetDestination();
    if (deliver.IsNull())
    {
        return;
    }
    HideFromFlowMonitor(*payload, header, reason == HC_DROP_LINK_FAILURE);
    if (reason == HC_DROP_TTL_EXPIRED && !destination.IsMulticast())
    {
        header.SetTtl(1); // IP finds it spent, and sends the ICMP message that traceroute lives on
        forward(GetRoute(destination, {destination.Get(), 0}), payload, header);
        return;
    }
    ipv4->SendWithHeader(payload, header, nullptr);
}

void
IpPath::Inject(const Ptr<Packet>& payload, const Ipv4Header& header) const
{
    Ptr<NetDevice> device = interface->GetDevice();
    Address own = device->GetAddress();
    payload->AddHeader(header);
    ipv4->Receive(device, payload, ETHER_TYPE_IPV4, own, own, NetDevice::PACKET_HOST);
}

hc_way
IpPath::FindWay(Ipv4Address destination) const
{
    return ipv4->GetInterfaceForAddress(destination) >= 0    ? HC_WAY_HERE
           : findStaticRoute && findStaticRoute(destination) ? HC_WAY_WIRE
                                                             : HC_WAY_AIR;
}

// ARP holds only three packets, and gives up on a neighbour for 100 s after one failed query.
void
IpPath::FillArpCache(hc_hop neighbour) const
{
    Ptr<ArpCache> cache = neighbour.link_address != 0 ? interface->GetArpCache() : nullptr;
    if (!cache)
    {
        return;
    }
    Ipv4Address owner(neighbour.address);
    Address known = ToAddress(neighbour.link_address, interface->GetDevice()->GetAddress());
    ArpCache::Entry* entry = cache->Lookup(owner);
    if (entry && entry->IsWaitReply())
    {
        entry->MarkAlive(known);
        for (auto held = entry->DequeuePending(); held.first; held = entry->DequeuePending())
        {
            interface->Send(held.first, held.second, owner);
        }
        return;
    }
    if (entry && entry->IsDead())
    {
        cache->Remove(std::exchange(entry, nullptr));
    }
    entry = entry ? entry : cache->Add(owner);
    entry->SetMacAddress(known);
    entry->UpdateSeen();
}

void
IpPath::RemoveFromArpCache(Ipv4Address neighbour) const
{
    Ptr<ArpCache> cache = interface ? interface->GetArpCache() : nullptr;
    if (ArpCache::Entry* entry = cache ? cache->Lookup(neighbour) : nullptr)
    {
        cache->Remove(entry);
    }
}

} // namespace ns3::hopcast
