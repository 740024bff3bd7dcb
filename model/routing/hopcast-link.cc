// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-link.h"

#include "hopcast-hop-header.h"

#include "ns3/arp-cache.h"
#include "ns3/arp-l3-protocol.h"
#include "ns3/hopcast-radio-device.h"
#include "ns3/hopcast-wifi-watch.h"
#include "ns3/inet-socket-address.h"
#include "ns3/simulator.h"
#include "ns3/udp-header.h"
#include "ns3/wifi-net-device.h"

namespace ns3::hopcast
{

namespace
{

constexpr int64_t RENEWALS_IN_AN_ARP_TIMEOUT = 8;

} // namespace

Link::Link(Ptr<Ipv4L3Protocol> ipv4, CoreNode& core)
    : m_ipv4(ipv4),
      m_core(core)
{
    NS_ABORT_MSG_IF(ipv4->GetNInterfaces() > 1,
                    "Install hopcast's routing protocol before assigning addresses.");
    ipv4->GetObject<Node>()->RegisterProtocolHandler(MakeCallback(&Link::NoteIpFrame, this),
                                                     ETHER_TYPE_IPV4,
                                                     nullptr);
}

void
Link::Open(uint32_t interface, const hc_protocol_info& protocol, Ptr<Bypass> bypass)
{
    m_bypass = bypass;
    m_interface = m_ipv4->GetInterface(interface);
    if (!m_address.IsAny())
    {
        m_formerAddresses.insert(m_address);
    }
    m_address = m_interface->GetAddress(0).GetLocal();
    m_formerAddresses.erase(m_address);
    m_port = protocol.port;
    // ns-3's own protocols do not hear 255.255.255.255, unless they have no subnet.
    Ipv4InterfaceAddress own = m_interface->GetAddress(0);
    bool hasSubnet = own.GetMask() != Ipv4Mask::GetOnes();
    m_everyone = protocol.is_standard && hasSubnet
                     ? m_address.GetSubnetDirectedBroadcast(own.GetMask())
                     : Ipv4Address::GetBroadcast();
    m_isForGroups = protocol.unicast != nullptr;
    m_hasHeaders = protocol.header_room > 0;

    m_socket = ListenOn(m_ipv4->GetObject<Node>(),
                        m_port,
                        MakeCallback(&Link::ReadSocket, this),
                        m_interface->GetDevice());
    m_socket->SetIpRecvTtl(protocol.is_standard);

    if (Ptr<ArpCache> cache = m_interface->GetArpCache())
    {
        m_arpInterval = cache->GetAliveTimeout().GetNanoSeconds() / RENEWALS_IN_AN_ARP_TIMEOUT;
        m_recent.fill({});
        auto noteDrop = MakeCallback(&Link::NoteArpDrop, this);
        m_connections.Add(cache, "Drop", noteDrop);
        m_connections.Add(m_ipv4->GetObject<ArpL3Protocol>(), "Drop", noteDrop);
    }
    if (Ptr<RadioDevice> radio = GetRadio())
    {
        m_connections.Add(radio, "LinkFailure", MakeCallback(&Link::NoteRadioFailure, this));
        m_getQueueLength = [radio] { return radio->GetQueueLength(); };
    }
    if (auto wifi = DynamicCast<WifiNetDevice>(m_interface->GetDevice()))
    {
        m_connections.Add(WifiWatch::Of(wifi), "Loss", MakeCallback(&Link::NoteWifiLoss, this));
        m_getQueueLength = [watch = WifiWatch::Of(wifi)] { return watch->GetQueueLength(); };
    }
    FollowInterface(true);
}

// A radio left on would acknowledge what IP throws away, and could stay the head of a cluster.
void
Link::FollowInterface(bool isUp) const
{
    Ptr<NetDevice> device = m_interface->GetDevice();
    if (Ptr<RadioDevice> radio = GetRadio())
    {
        radio->FollowInterface(isUp);
    }
    else if (IsAdHocRadio(device))
    {
        WifiWatch::FollowInterface(DynamicCast<WifiNetDevice>(device), isUp);
    }
}

uint32_t
Link::GetQueueLength() const
{
    return m_getQueueLength ? m_getQueueLength() : 0;
}

Ptr<RadioDevice>
Link::GetRadio() const
{
    return m_interface ? DynamicCast<RadioDevice>(m_interface->GetDevice()) : nullptr;
}

void
Link::Close()
{
    FollowInterface(false);
    m_connections.Clear();
    m_getQueueLength = nullptr;
    m_ipv4->GetObject<Node>()->UnregisterProtocolHandler(MakeCallback(&Link::NoteOverheard, this));
    m_socket->Close();
    m_socket = nullptr;
    m_bypass = nullptr;
    m_interface = nullptr;
}

Link::Neighbour&
Link::FindNeighbour(uint64_t number) const
{
    Neighbour& recent = m_recent[number % m_recent.size()];
    if (recent.linkAddress != number)
    {
        auto known = m_neighbours.find(number);
        recent = {number, known == m_neighbours.end() ? Ipv4Address::GetZero() : known->second};
    }
    return recent;
}

Ipv4Address
Link::GetPreviousHop() const
{
    return FindNeighbour(m_lastSender->number).address;
}

void
Link::NoteSender(Ipv4Address neighbour)
{
    Ipv4Address former = FindNeighbour(m_lastSender->number).address;
    if (former == neighbour)
    {
        return;
    }
    if (!former.IsAny())
    {
        Retire(former);
        m_onRetire(former);
    }
    if (auto earlier = m_linkAddresses.find(neighbour.Get()); earlier != m_linkAddresses.end())
    {
        m_neighbours.erase(earlier->second.number);
        FindNeighbour(earlier->second.number) = {};
    }
    m_neighbours[m_lastSender->number] = neighbour;
    m_linkAddresses[neighbour.Get()] = *m_lastSender;
    FindNeighbour(m_lastSender->number) = {m_lastSender->number, neighbour};
}

// Its link address goes on acknowledging, so no frame would ever fail.
void
Link::Retire(Ipv4Address neighbour)
{
    if (auto known = m_linkAddresses.find(neighbour.Get()); known != m_linkAddresses.end())
    {
        m_neighbours.erase(known->second.number);
        FindNeighbour(known->second.number) = {};
        m_linkAddresses.erase(known);
    }
    Ptr<ArpCache> cache = m_interface ? m_interface->GetArpCache() : nullptr;
    if (ArpCache::Entry* entry = cache ? cache->Lookup(neighbour) : nullptr)
    {
        cache->Remove(entry);
    }
    Simulator::ScheduleNow(&Link::ReportFailure, this, neighbour, std::optional<Datagram>());
}

void
Link::OnRetire(std::function<void(Ipv4Address)> listener)
{
    m_onRetire = std::move(listener);
}

void
Link::OnFailure(std::function<void(Ipv4Address)> listener)
{
    m_onFailure = std::move(listener);
}

bool
Link::AnswerForFormerAddress(const Datagram& datagram)
{
    Ipv4Address destination = datagram.header.GetDestination();
    if (!m_interface || m_formerAddresses.count(destination) == 0 ||
        datagram.GetUdpPort() != m_port || m_ipv4->GetInterfaceForAddress(destination) >= 0)
    {
        return false;
    }
    NoteSender(datagram.header.GetSource());
    if (datagram.payload->GetSize() > UdpHeader().GetSerializedSize())
    {
        SendControl(datagram.header.GetSource(), Create<Packet>());
    }
    return true;
}

void
Link::Introduce(Ipv4Address neighbour)
{
    NoteSender(neighbour);
    int64_t now = Now().GetNanoSeconds();
    if (Neighbour& sender = FindNeighbour(m_lastSender->number);
        sender.introduced < now - m_arpInterval)
    {
        sender.introduced = now;
        FillArpCache(neighbour);
    }
}

Ptr<Ipv4Route>
Link::GetRoute(Ipv4Address destination, Ipv4Address nextHop)
{
    FillArpCache(nextHop);
    auto route = Create<Ipv4Route>();
    route->SetSource(m_address);
    route->SetDestination(destination);
    route->SetGateway(nextHop);
    route->SetOutputDevice(m_interface->GetDevice());
    return route;
}

std::optional<Mac48Address>
Link::FindBypassTo(Ipv4Address nextHop, uint32_t size)
{
    if (!m_bypass)
    {
        return std::nullopt;
    }
    bool isForAll = nextHop.Get() == HC_BROADCAST;
    bool isForOne = !isForAll && !nextHop.IsMulticast();
    auto known = isForOne ? m_linkAddresses.find(nextHop.Get()) : m_linkAddresses.end();
    if (isForOne && known == m_linkAddresses.end())
    {
        m_bypass->TendArp();
        return std::nullopt;
    }
    if (!m_bypass->CanSend(size))
    {
        return std::nullopt;
    }
    if (isForOne && m_bypass->TendsArp())
    {
        FillArpCache(nextHop);
    }
    return isForOne   ? Mac48Address::ConvertFrom(known->second.address)
           : isForAll ? Mac48Address::GetBroadcast()
                      : Mac48Address::GetMulticast(nextHop);
}

bool
Link::SendPastIp(const Datagram& datagram, bool isOwn, Ipv4Address nextHop)
{
    std::optional<Mac48Address> receiver = FindBypassTo(nextHop, datagram.payload->GetSize());
    if (receiver)
    {
        Ptr<Packet> packet = datagram.payload->Copy();
        if (SocketPriorityTag priority; isOwn) // which traffic control takes off
        {
            packet->RemovePacketTag(priority);
        }
        m_bypass->Send(packet, datagram.header, *receiver);
    }
    return receiver.has_value();
}

void
Link::ExpectOtherTraffic()
{
    if (m_bypass)
    {
        m_bypass->TendArp();
    }
}

// Past the UDP layer, whose way down ns-3's DSR takes over.
void
Link::SendControl(Ipv4Address to, Ptr<Packet> message, uint16_t otherPort)
{
    SocketIpTtlTag hops;
    if (!message->RemovePacketTag(hops))
    {
        hops.SetTtl(1);
    }
    Ipv4Address destination = to.IsBroadcast() ? m_everyone : to;
    UdpHeader udp;
    uint16_t port = to.Get() == HC_MANET_ROUTERS ? MANET_PORT : otherPort != 0 ? otherPort : m_port;
    udp.SetSourcePort(port);
    udp.SetDestinationPort(port);
    if (!m_bypass && Node::ChecksumEnabled())
    {
        udp.EnableChecksums();
        udp.InitializeChecksum(m_address, destination, IP_PROTOCOL_UDP);
    }
    message->AddHeader(udp);
    if (std::optional<Mac48Address> receiver = FindBypassTo(to, message->GetSize()))
    {
        m_bypass->Send(
            message,
            m_bypass->MakeUdpHeader(m_address, destination, message->GetSize(), hops.GetTtl()),
            *receiver);
        return;
    }
    message->AddPacketTag(hops);
    m_ipv4->Send(message,
                 m_address,
                 destination,
                 IP_PROTOCOL_UDP,
                 GetRoute(destination, destination));
}

void
Link::NoteIpFrame(Ptr<NetDevice>,
                  Ptr<const Packet>,
                  uint16_t,
                  const Address& from,
                  const Address&,
                  NetDevice::PacketType)
{
    m_lastIpSender = LinkAddress(from);
    m_lastSender = &m_lastIpSender;
}

std::optional<Ipv4Address>
Link::Unwrap(Datagram& datagram) const
{
    return m_hasHeaders ? HopHeader::Unwrap(datagram) : std::nullopt;
}

void
Link::Overhear()
{
    m_ipv4->GetObject<Node>()->RegisterProtocolHandler(MakeCallback(&Link::NoteOverheard, this),
                                                       ETHER_TYPE_IPV4,
                                                       m_interface->GetDevice(),
                                                       true);
}

void
Link::NoteOverheard(Ptr<NetDevice> device,
                    Ptr<const Packet> packet,
                    uint16_t protocol,
                    const Address& from,
                    const Address& to,
                    NetDevice::PacketType type)
{
    if (type != NetDevice::PACKET_OTHERHOST)
    {
        return;
    }
    Datagram datagram = Datagram::FromPacket(packet);
    if (datagram.header.GetDestination().IsMulticast() ||
        IsNeighbourPort(datagram.GetUdpPort().value_or(0)))
    {
        return;
    }
    NoteIpFrame(device, packet, protocol, from, to, type);
    if (auto sender = Unwrap(datagram))
    {
        NoteSender(*sender);
    }
    if (Ipv4Address sender = GetPreviousHop(); !sender.IsAny())
    {
        m_core.Overhear(sender, datagram);
    }
}

void
Link::ReadSocket(Ptr<Socket> socket)
{
    Address source;
    Ptr<Packet> packet = socket->RecvFrom(source);
    Bytes message = GetBytes(*packet);
    SocketIpTtlTag hops;
    ReceiveControl(InetSocketAddress::ConvertFrom(source).GetIpv4(),
                   message.data(),
                   message.size(),
                   packet->PeekPacketTag(hops) ? hops.GetTtl() : 0);
}

void
Link::ReceiveControl(const Frame& frame)
{
    NoteFrame(frame);
    ReceiveControl(frame.source, frame.message.data(), frame.message.size(), frame.ttl);
}

// A control message travels one hop, so its IP source is the frame's sender.
void
Link::ReceiveControl(Ipv4Address neighbour, const uint8_t* message, size_t size, uint8_t ttl)
{
    NoteSender(neighbour);
    if (size > 0)
    {
        m_core.ReceiveControl(neighbour, message, size, ttl);
    }
}

// ARP holds only three packets, and gives up on a neighbour for 100 s after one failed query.
void
Link::FillArpCache(Ipv4Address neighbour)
{
    auto known = m_linkAddresses.find(neighbour.Get());
    Ptr<ArpCache> cache = m_interface->GetArpCache();
    if (known == m_linkAddresses.end() || !cache)
    {
        return;
    }
    ArpCache::Entry* entry = cache->Lookup(neighbour);
    if (entry && entry->IsWaitReply())
    {
        entry->MarkAlive(known->second.address);
        for (auto held = entry->DequeuePending(); held.first; held = entry->DequeuePending())
        {
            m_interface->Send(held.first, held.second, neighbour);
        }
        return;
    }
    if (entry && entry->IsDead())
    {
        cache->Remove(entry);
        entry = nullptr;
    }
    entry = entry ? entry : cache->Add(neighbour);
    entry->SetMacAddress(known->second.address);
    entry->UpdateSeen();
}

} // namespace ns3::hopcast
