// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-permanent-arp.h"

#include "ns3/arp-cache.h"
#include "ns3/arp-l3-protocol.h"
#include "ns3/arp-queue-disc-item.h"
#include "ns3/channel.h"
#include "ns3/hopcast-packet-head.h"
#include "ns3/hopcast-routing-protocol.h"
#include "ns3/integer.h"
#include "ns3/ipv4-interface.h"
#include "ns3/ipv4-l3-protocol.h"
#include "ns3/pointer.h"
#include "ns3/traffic-control-layer.h"
#include "ns3/uinteger.h"

#include <unordered_map>

namespace ns3::hopcast
{

namespace
{

/** A protocol may release its whole buffer in the instant before the answer comes. */
constexpr uint32_t MOST_WAITING = 4096;

/** The interfaces on one channel, by their addresses. All its nodes share it. */
class AddressBook : public Object
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId type =
            TypeId("ns3::hopcast::AddressBook").SetParent<Object>().SetGroupName("Hopcast");
        return type;
    }

    /** Null if the device has no channel. */
    static Ptr<AddressBook> Of(const NetDevice& device)
    {
        Ptr<Channel> channel = device.GetChannel();
        Ptr<AddressBook> book = channel ? channel->GetObject<AddressBook>() : nullptr;
        if (channel && !book)
        {
            book = CreateObject<AddressBook>();
            channel->AggregateObject(book);
            book->Read();
        }
        return book;
    }

    /** Null if nobody has the address. A new one is found only by a search. */
    Ptr<NetDevice> Find(Ipv4Address address, bool maySearch)
    {
        auto known = m_owners.find(address.Get());
        if (known == m_owners.end() ? maySearch : !Has(*known->second, address))
        {
            Read();
            known = m_owners.find(address.Get());
        }
        return known == m_owners.end() ? nullptr : known->second->GetDevice();
    }

  private:
    static bool Has(const Ipv4Interface& interface, Ipv4Address address)
    {
        for (uint32_t i = 0; i < interface.GetNAddresses(); i++)
        {
            if (interface.GetAddress(i).GetLocal() == address)
            {
                return true;
            }
        }
        return false;
    }

    void Read()
    {
        m_owners.clear();
        auto channel = GetObject<Channel>();
        for (size_t place = 0; place < channel->GetNDevices(); place++)
        {
            Ptr<NetDevice> device = channel->GetDevice(place);
            auto ipv4 = device->GetNode()->GetObject<Ipv4L3Protocol>();
            int32_t index = ipv4 ? ipv4->GetInterfaceForDevice(device) : -1;
            for (uint32_t i = 0; index >= 0 && i < ipv4->GetNAddresses(index); i++)
            {
                m_owners[ipv4->GetAddress(index, i).GetLocal().Get()] = ipv4->GetInterface(index);
            }
        }
    }

    void DoDispose() override
    {
        m_owners.clear();
        Object::DoDispose();
    }

    std::unordered_map<uint32_t, Ptr<Ipv4Interface>> m_owners;
};

/** Makes the address permanent, and sends what has waited for it. False if nobody has it. */
bool
Resolve(Ipv4Interface& interface, Ipv4Address address, bool maySearch)
{
    Ptr<ArpCache> cache = interface.GetArpCache();
    Ptr<AddressBook> book = cache ? AddressBook::Of(*interface.GetDevice()) : nullptr;
    Ptr<NetDevice> owner = book ? book->Find(address, maySearch) : nullptr;
    if (!owner)
    {
        return false;
    }
    ArpCache::Entry* entry = cache->Lookup(address);
    entry = entry ? entry : cache->Add(address);
    entry->SetMacAddress(owner->GetAddress());
    entry->MarkPermanent();
    for (auto held = entry->DequeuePending(); held.first; held = entry->DequeuePending())
    {
        interface.Send(held.first, held.second, address);
    }
    return true;
}

// AODV notes a neighbour's link address as it hears it, and needs that to learn of a failure.
void
ResolveSource(Ptr<const Packet> packet, Ptr<Ipv4> ipv4, uint32_t interface)
{
    Resolve(*StaticCast<Ipv4L3Protocol>(ipv4)->GetInterface(interface),
            Ipv4Address(PacketHead(*packet).packet.source),
            false);
}

/** Is ARP's way down, and answers its requests before they reach a device. */
class Answerer : public TrafficControlLayer
{
  public:
    void Send(Ptr<NetDevice> device, Ptr<QueueDiscItem> item) override
    {
        ArpHeader header = DynamicCast<ArpQueueDiscItem>(item)->GetHeader();
        auto ipv4 = device->GetNode()->GetObject<Ipv4L3Protocol>();
        Ptr<Ipv4Interface> interface = ipv4->GetInterface(ipv4->GetInterfaceForDevice(device));
        if (!header.IsRequest() || !Resolve(*interface, header.GetDestinationIpv4Address(), true))
        {
            device->GetNode()->GetObject<TrafficControlLayer>()->Send(device, item);
        }
    }
};

} // namespace

void
FillArpCaches(Ptr<Node> node)
{
    auto ipv4 = node->GetObject<Ipv4L3Protocol>();
    auto arp = node->GetObject<ArpL3Protocol>();
    if (!ipv4 || !arp)
    {
        return;
    }
    // With a stream of its own it would shift those that ns-3 hands out. It draws nothing.
    auto never = CreateObjectWithAttributes<ConstantRandomVariable>("Stream", IntegerValue(0));
    arp->SetAttribute("RequestJitter", PointerValue(never));
    arp->SetTrafficControl(CreateObject<Answerer>());
    for (uint32_t i = 0; i < ipv4->GetNInterfaces(); i++)
    {
        if (Ptr<ArpCache> cache = ipv4->GetInterface(i)->GetArpCache())
        {
            cache->SetAttribute("PendingQueueSize", UintegerValue(MOST_WAITING));
        }
    }
    // hopcast's protocols note their neighbours themselves, also for one that runs under them.
    if (!DynamicCast<RoutingProtocol>(ipv4->GetRoutingProtocol()))
    {
        ipv4->TraceDisconnectWithoutContext("Rx", MakeCallback(&ResolveSource));
        ipv4->TraceConnectWithoutContext("Rx", MakeCallback(&ResolveSource));
    }
}

} // namespace ns3::hopcast
