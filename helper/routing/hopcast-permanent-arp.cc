// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-permanent-arp.h"

#include "ns3/arp-cache.h"
#include "ns3/channel.h"
#include "ns3/ipv4-interface.h"
#include "ns3/ipv4-l3-protocol.h"

namespace ns3::hopcast
{

namespace
{

void
AddEntries(ArpCache& cache, Ptr<NetDevice> device)
{
    auto ipv4 = device->GetNode()->GetObject<Ipv4>();
    int32_t interface = ipv4 ? ipv4->GetInterfaceForDevice(device) : -1;
    for (uint32_t i = 0; interface >= 0 && i < ipv4->GetNAddresses(interface); i++)
    {
        Ipv4Address address = ipv4->GetAddress(interface, i).GetLocal();
        ArpCache::Entry* entry = cache.Lookup(address);
        if (!entry || !(entry->IsPermanent() || entry->IsWaitReply()))
        {
            entry = entry ? entry : cache.Add(address);
            entry->SetMacAddress(device->GetAddress());
            entry->MarkPermanent();
        }
    }
}

} // namespace

void
FillArpCaches(Ptr<Node> node)
{
    auto ipv4 = node->GetObject<Ipv4L3Protocol>();
    for (uint32_t i = 0; ipv4 && i < ipv4->GetNInterfaces(); i++)
    {
        Ptr<ArpCache> cache = ipv4->GetInterface(i)->GetArpCache();
        Ptr<Channel> channel = ipv4->GetNetDevice(i)->GetChannel();
        for (size_t other = 0; cache && channel && other < channel->GetNDevices(); other++)
        {
            AddEntries(*cache, channel->GetDevice(other));
        }
    }
}

} // namespace ns3::hopcast
