// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-shared-device.h"

namespace ns3::hopcast
{

NS_OBJECT_ENSURE_REGISTERED(SharedDevice);

TypeId
SharedDevice::GetTypeId()
{
    static TypeId type =
        TypeId("ns3::hopcast::SharedDevice").SetParent<NetDevice>().SetGroupName("Hopcast");
    return type;
}

void
SharedDevice::DoDispose()
{
    m_node = nullptr;
    m_receive.Nullify();
    m_sniff.Nullify();
    NetDevice::DoDispose();
}

void
SharedDevice::SetShortcut(Shortcut* shortcut)
{
    m_shortcut = shortcut;
}

void
SharedDevice::PassUp(const Ptr<const Packet>& packet,
                     uint16_t protocol,
                     Mac48Address from,
                     Mac48Address to,
                     double power)
{
    m_power = power;
    bool isTaken = m_shortcut && !m_isReceiverReplaced && m_shortcut->Take(packet, protocol, from);
    if (!isTaken && !m_receive.IsNull())
    {
        m_receive(this, packet, protocol, from);
    }
    if (m_isPromiscuous)
    {
        Sniff(packet, protocol, from, to, power);
    }
}

void
SharedDevice::Sniff(Ptr<const Packet> packet,
                    uint16_t protocol,
                    Mac48Address from,
                    Mac48Address to,
                    double power)
{
    m_power = power;
    PacketType type = to.IsBroadcast()  ? PACKET_BROADCAST
                      : to.IsGroup()    ? PACKET_MULTICAST
                      : to == m_address ? PACKET_HOST
                                        : PACKET_OTHERHOST;
    if (!m_sniff.IsNull())
    {
        m_sniff(this, packet, protocol, from, to, type);
    }
}

void
SharedDevice::SetIfIndex(uint32_t index)
{
    m_ifIndex = index;
}

uint32_t
SharedDevice::GetIfIndex() const
{
    return m_ifIndex;
}

void
SharedDevice::SetAddress(Address address)
{
    m_address = Mac48Address::ConvertFrom(address);
}

Address
SharedDevice::GetAddress() const
{
    return m_address;
}

bool
SharedDevice::SetMtu(uint16_t mtu)
{
    m_mtu = mtu <= LARGEST_MTU ? mtu : m_mtu;
    return m_mtu == mtu;
}

uint16_t
SharedDevice::GetMtu() const
{
    return m_mtu;
}

bool
SharedDevice::IsLinkUp() const
{
    return true;
}

void
SharedDevice::AddLinkChangeCallback(Callback<void>)
{
}

bool
SharedDevice::IsBroadcast() const
{
    return true;
}

Address
SharedDevice::GetBroadcast() const
{
    return Mac48Address::GetBroadcast();
}

bool
SharedDevice::IsMulticast() const
{
    return true;
}

Address
SharedDevice::GetMulticast(Ipv4Address group) const
{
    return Mac48Address::GetMulticast(group);
}

Address
SharedDevice::GetMulticast(Ipv6Address group) const
{
    return Mac48Address::GetMulticast(group);
}

bool
SharedDevice::IsBridge() const
{
    return false;
}

bool
SharedDevice::IsPointToPoint() const
{
    return false;
}

bool
SharedDevice::SendFrom(Ptr<Packet>, const Address&, const Address&, uint16_t)
{
    return false;
}

bool
SharedDevice::SupportsSendFrom() const
{
    return false;
}

Ptr<Node>
SharedDevice::GetNode() const
{
    return m_node;
}

void
SharedDevice::SetNode(Ptr<Node> node)
{
    m_node = node;
}

bool
SharedDevice::NeedsArp() const
{
    return true;
}

void
SharedDevice::SetReceiveCallback(ReceiveCallback callback)
{
    m_isReceiverReplaced = m_isReceiverReplaced || !m_receive.IsNull();
    m_receive = callback;
}

void
SharedDevice::SetPromiscReceiveCallback(PromiscReceiveCallback callback)
{
    m_isPromiscuous = !callback.IsNull();
    m_sniff = callback;
}

} // namespace ns3::hopcast
