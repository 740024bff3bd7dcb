// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-bypass.h"

#include "hopcast-preview.h"

#include "ns3/arp-cache.h"
#include "ns3/hopcast-internals.h"
#include "ns3/net-device-queue-interface.h"
#include "ns3/queue-disc.h"

namespace ns3::hopcast
{

NS_OBJECT_ENSURE_REGISTERED(Bypass);

TypeId
Bypass::GetTypeId()
{
    static TypeId type = TypeId("ns3::hopcast::Bypass").SetParent<Object>().SetGroupName("Hopcast");
    return type;
}

Ptr<Bypass>
Bypass::Of(Ptr<Ipv4L3Protocol> ipv4, uint32_t interface)
{
    auto radio = DynamicCast<RadioDevice>(ipv4->GetNetDevice(interface));
    if (!radio || Node::ChecksumEnabled() || radio->GetObject<NetDeviceQueueInterface>())
    {
        return nullptr;
    }
    auto bypass = radio->GetObject<Bypass>();
    if (!bypass)
    {
        bypass = CreateObject<Bypass>();
        bypass->m_radio = PeekPointer(radio);
        bypass->m_node = radio->GetNode();
        bypass->m_ipv4 = ipv4;
        bypass->m_trafficControl = radio->GetNode()->GetObject<TrafficControlLayer>();
        bypass->m_reader = FrameReader::Of(radio->GetChannel());
        bypass->m_interface = ipv4->GetInterface(interface);
        radio->AggregateObject(bypass);
    }
    return bypass;
}

void
Bypass::DoDispose()
{
    SetReceiver(nullptr, 0);
    m_node = nullptr;
    m_ipv4 = nullptr;
    m_trafficControl = nullptr;
    m_reader = nullptr;
    m_interface = nullptr;
    Object::DoDispose();
}

void
Bypass::SetReceiver(Receiver* receiver, size_t links)
{
    m_receiver = receiver;
    m_links = links;
    m_radio->SetShortcut(receiver ? this : nullptr);
}

void
Bypass::TendArp()
{
    m_tendsArp = true;
}

bool
Bypass::Take(const Ptr<const Packet>& packet, uint16_t protocol, const Mac48Address& from)
{
    if (protocol != ETHER_TYPE_IPV4 || internals::IsInputWatched(*m_ipv4) ||
        internals::CountIpHandlers(*m_node, *m_radio) != m_links + 1 ||
        internals::CountIpHandlers(*m_trafficControl, *m_radio) != 1)
    {
        return false;
    }
    const Frame& frame = m_reader->Read(packet, from);
    if (frame.kind == Frame::Kind::ODD)
    {
        return false;
    }
    if (m_tendsArp)
    {
        RefreshArp(frame);
    }
    return m_receiver->TakeFrame(frame);
}

// Any packet shows that its source, or else the node that has passed it on, is still there.
void
Bypass::RefreshArp(const Frame& frame) const
{
    Ptr<ArpCache> cache = m_interface->GetArpCache();
    ArpCache::Entry* source = cache->Lookup(frame.source);
    for (auto* entry : source ? std::list{source} : cache->LookupInverse(frame.sender.address))
    {
        if (entry->IsAlive())
        {
            entry->UpdateSeen();
        }
    }
}

bool
Bypass::CanSend(uint32_t size) const
{
    return Preview::IP_PAYLOAD_AT + size <= m_radio->GetMtu() && m_interface->IsUp() &&
           !internals::IsOutputWatched(*m_ipv4) &&
           !m_trafficControl->GetRootQueueDiscOnDevice(m_radio);
}

Ipv4Header
Bypass::MakeUdpHeader(Ipv4Address from, Ipv4Address to, uint32_t size, uint8_t ttl) const
{
    Ipv4Header header;
    header.SetSource(from);
    header.SetDestination(to);
    header.SetProtocol(IP_PROTOCOL_UDP);
    header.SetPayloadSize(size);
    header.SetTtl(ttl);
    header.SetIdentification(internals::TakeIdentification(*m_ipv4, header));
    return header;
}

void
Bypass::Send(const Ptr<Packet>& payload, const Ipv4Header& header, Mac48Address to) const
{
    payload->AddHeader(header);
    m_radio->SendTo(payload, to, ETHER_TYPE_IPV4);
}

} // namespace ns3::hopcast
