// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-bypass.h"

#include "hopcast-node-stack.h"

#include "ns3/arp-cache.h"
#include "ns3/hopcast-assigned-numbers.h"
#include "ns3/hopcast-internals.h"
#include "ns3/ipv4-interface.h"
#include "ns3/net-device-queue-interface.h"
#include "ns3/queue-disc.h"

namespace ns3::hopcast
{

/** A channel's latest frame, read once for all its receivers, which come one after another. */
struct Bypass::LastFrame : Object
{
    static TypeId GetTypeId()
    {
        static TypeId type =
            TypeId("ns3::hopcast::LastFrame").SetParent<Object>().SetGroupName("Hopcast");
        return type;
    }

    void Read(const Ptr<const Packet>& next, const Mac48Address& nextSender)
    {
        packet = next;
        from = nextSender;
        sender = ToLinkAddress(from);
        isPlain = shown.Read(*packet) && shown.packet.payload_at == HC_IP_HEADER_SIZE;
        if (isPlain)
        {
            hc_datagram_prepare(&shown);
        }
    }

    Ptr<const Packet> packet;
    Mac48Address from;
    hc_link_address sender{0};
    bool isPlain{false};
    ShownPacket shown;
};

bool
Bypass::Suits(const Ptr<RadioDevice>& radio)
{
    return radio && !Node::ChecksumEnabled() && !radio->GetObject<NetDeviceQueueInterface>();
}

Bypass::Bypass(NodeStack& stack, Ptr<RadioDevice> radio, bool routesUnicast)
    : m_stack(stack),
      m_ip(stack.ip),
      m_radio(radio),
      m_node(radio->GetNode()),
      m_trafficControl(m_node->GetObject<TrafficControlLayer>()),
      m_frame(radio->GetChannel()->GetObject<LastFrame>()),
      m_routesUnicast(routesUnicast)
{
    if (!m_frame)
    {
        m_frame = CreateObject<LastFrame>();
        radio->GetChannel()->AggregateObject(m_frame);
    }
    radio->SetShortcut(this);
}

Bypass::~Bypass()
{
    m_radio->SetShortcut(nullptr);
}

bool
Bypass::Take(const Ptr<const Packet>& packet, uint16_t protocol, const Mac48Address& from)
{
    if (protocol != ETHER_TYPE_IPV4 || m_ip.deliver.IsNull() ||
        !internals::CanSkipInput(*m_ip.ipv4, *m_node, *m_trafficControl, *m_radio))
    {
        return false;
    }
    if (packet != m_frame->packet || from != m_frame->from)
    {
        m_frame->Read(packet, from);
    }
    const hc_datagram& datagram = m_frame->shown;
    hc_addr to = datagram.packet.destination;
    bool isLeftToIp =
        m_stack.GetNode(HC_LAYER_MULTICAST) ? !hc_is_routed_group(to) : to == m_ip.address.Get();
    if (!m_frame->isPlain || (!m_routesUnicast && isLeftToIp))
    {
        return false;
    }
    if (tendsArp)
    {
        RefreshArp(Ipv4Address(datagram.packet.source), from);
    }
    m_stack.reception = {m_frame->sender, m_radio->GetPower()};
    auto receive = [](auto... arguments) {
        return hc_stack_receive(arguments...) || hc_stack_take_message(arguments...);
    };
    return m_stack.Call(receive, &m_stack.reception, &datagram) ||
           (m_routesUnicast && Route(datagram));
}

bool
Bypass::Route(const hc_datagram& datagram) const
{
    if (!m_ip.ipv4->IsDestinationAddress(Ipv4Address(datagram.packet.destination), m_ip.index))
    {
        return m_ip.interface->IsForwarding() &&
               m_stack.Call(hc_stack_relay, &m_stack.reception, &datagram);
    }
    if (hc_is_group(datagram.packet.destination))
    {
        return false; // without a multicast protocol, IP wants it as it came
    }
    Ptr<Packet> payload = MakePayload(datagram.packet);
    m_ip.deliver(payload, MakeHeader(datagram.packet, *payload), m_ip.index);
    return true;
}

// Any packet shows that its source, or else the node that has passed it on, is still there.
void
Bypass::RefreshArp(Ipv4Address source, const Address& sender) const
{
    Ptr<ArpCache> cache = m_ip.interface->GetArpCache();
    ArpCache::Entry* own = cache->Lookup(source);
    for (auto* entry : own ? std::list{own} : cache->LookupInverse(sender))
    {
        if (entry->IsAlive())
        {
            entry->UpdateSeen();
        }
    }
}

bool
Bypass::CanSend(uint32_t size, hc_hop to)
{
    bool isForStranger =
        to.link_address == 0 && to.address != HC_BROADCAST && !hc_is_group(to.address);
    tendsArp = tendsArp || isForStranger;
    return !isForStranger && HC_IP_HEADER_SIZE + size <= m_radio->GetMtu() &&
           m_ip.interface->IsUp() && internals::CanSkipOutput(*m_ip.ipv4) &&
           !m_trafficControl->GetRootQueueDiscOnDevice(m_radio);
}

void
Bypass::Send(const Ptr<Packet>& payload, const Ipv4Header& header, hc_hop to) const
{
    if (tendsArp)
    {
        m_ip.FillArpCache(to);
    }
    payload->AddHeader(header);
    m_radio->SendTo(payload,
                    to.address == HC_BROADCAST ? Mac48Address::GetBroadcast()
                    : hc_is_group(to.address)
                        ? Mac48Address::GetMulticast(Ipv4Address(to.address))
                        : Mac48Address::ConvertFrom(ToAddress(to.link_address, Mac48Address())),
                    ETHER_TYPE_IPV4);
}

} // namespace ns3::hopcast
