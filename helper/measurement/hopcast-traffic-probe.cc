// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-traffic-probe.h"

#include "hopcast-measurement-tags.h"
#include "hopcast-stock-applications.h"

#include "ns3/hopcast-cbr-source.h"
#include "ns3/hopcast-protocols.h"
#include "ns3/onoff-application.h"
#include "ns3/udp-header.h"
#include "ns3/udp-socket-factory.h"
#include "ns3/uinteger.h"

#include <algorithm>
#include <utility>

namespace ns3::hopcast
{

namespace
{

/** The most hops that the node's protocol of this kind states that it can bridge. */
uint32_t
FindReach(Ptr<Node> node, bool isMulticast)
{
    for (const auto& [protocol, object] : FindProtocols(node))
    {
        if (protocol->isMulticast != isMulticast)
        {
            continue;
        }
        if (UintegerValue hops; object->GetAttributeFailSafe("MaxHops", hops) ||
                                object->GetAttributeFailSafe("NetDiameter", hops))
        {
            return hops.Get();
        }
        if (protocol->core && hc_protocol_describe(protocol->core)->reach > 0)
        {
            return hc_protocol_describe(protocol->core)->reach;
        }
    }
    return UINT32_MAX;
}

/** UDP and TCP both begin with the two ports. */
Datagram
AsDatagram(Ptr<const Packet> packet, uint8_t protocol)
{
    Datagram datagram{packet, {}};
    datagram.header.SetProtocol(protocol);
    return datagram;
}

/** Not a broadcast, and not for the node itself by its loopback address. */
bool
IsForANodeOrGroup(const Node& sender, Ipv4Address to)
{
    return to.IsMulticast() ||
           (!to.IsLocalhost() && sender.GetObject<Ipv4L3Protocol>()->IsUnicast(to));
}

} // namespace

TrafficProbe::TrafficProbe(MeasuredRun& run, uint32_t index)
    : m_run(run),
      m_index(index),
      m_node(run.nodes.GetNode(index)),
      m_isMeasured(index < run.nodes.GetMeasuredCount())
{
}

TrafficProbe::~TrafficProbe()
{
    for (const auto& tap : {m_udpTap, m_tcpTap})
    {
        if (tap)
        {
            tap->Mute();
        }
    }
}

bool
TrafficProbe::Watch(Ptr<Application> application)
{
    std::string type = application->GetInstanceTypeId().GetName();
    TypeIdValue protocol(UdpSocketFactory::GetTypeId());
    application->GetAttributeFailSafe("Protocol", protocol);
    std::optional<InetSocketAddress> remote = GetRemote(*application);
    auto cbr = DynamicCast<CbrSource>(application);
    auto noteReported =
        ToCallback([this, isOfBursts = cbr && cbr->HasPauses()](Ptr<const Packet> packet,
                                                                const Address&,
                                                                const Address& to) {
            NoteReported(packet, to, isOfBursts);
        });
    if (protocol.Get() != UdpSocketFactory::GetTypeId())
    {
        return false;
    }
    if (type == "ns3::PacketSink" || type == "ns3::UdpServer")
    {
        auto note = [this](Ptr<const Packet> packet, const Address& from, const Address&) {
            m_isPassingUp ? void() : NoteArrival(packet, from);
        };
        m_run.receivers.insert(m_index);
        m_connections.Add(application, "RxWithAddresses", ToCallback(note));
    }
    else if (cbr)
    {
        auto note = [this](Ptr<const Packet> packet) {
            m_run.packets.NoteDropped(packet->GetUid(),
                                      m_index,
                                      hc_drop_reason_name(HC_DROP_NO_ROUTE));
            m_refusals ? m_refusals->NoteReported() : void();
        };
        m_connections.Add(application, "TxWithAddresses", noteReported);
        m_connections.Add(application, "Refused", ToCallback(note));
    }
    else if (type == "ns3::OnOffApplication")
    {
        m_onOffs.insert(application);
        m_connections.Add(application, "TxWithAddresses", noteReported);
        WatchRefusals();
    }
    else if (type == "ns3::UdpClient" && remote)
    {
        m_clientRemotes.insert(*remote);
        WatchRefusals();
    }
    else
    {
        return false;
    }
    return true;
}

void
TrafficProbe::TapSockets()
{
    m_isMeasured ? WatchRefusals() : TapUdp();
    TapTcp();
}

void
TrafficProbe::WatchRefusals()
{
    TapUdp();
    if (!m_refusals)
    {
        m_refusals = std::make_unique<RefusalWatch>(m_node, [this](const auto& refusal) {
            NoteRefused(refusal);
        });
    }
}

std::optional<std::string>
TrafficProbe::FindUnseenRefusals()
{
    return m_refusals ? m_refusals->FindUnseen() : std::nullopt;
}

void
TrafficProbe::TapUdp()
{
    if (!m_udpTap)
    {
        m_udpTap = TransportTap::Install(
            m_node,
            IP_PROTOCOL_UDP,
            [this](Ptr<Packet> packet, Ipv4Address, Ipv4Address to) {
                return NoteUdpSent(packet, to);
            },
            [this](Ptr<const Packet> packet, const Ipv4Header& header, const auto& pass) {
                NoteUdpReceived(packet, header.GetSource(), pass);
            });
    }
}

void
TrafficProbe::TapTcp()
{
    auto send = [this](Ptr<Packet> segment, Ipv4Address from, Ipv4Address to) {
        SegmentTag size;
        segment->RemovePacketTag(size);
        if (m_run.ports.IsOnWatchedPort(AsDatagram(segment, IP_PROTOCOL_TCP)))
        {
            std::optional<uint32_t> other = m_run.nodes.Find(to); // which thus has a probe too
            if (m_run.streams.NoteSent(segment, from, to, m_run.window.IsOpen()) && m_run.tables)
            {
                m_run.tables->NoteStreamSent(m_index, other);
            }
            if (m_run.trace.IsOpen() && !std::exchange(m_run.hasTracedTcp, true))
            {
                m_run.trace.Note("tcp");
            }
            size.number = segment->GetSize();
            segment->AddPacketTag(size);
        }
        return segment;
    };
    auto receive = [this](Ptr<const Packet> segment, const Ipv4Header& header, const auto& pass) {
        if (pass())
        {
            for (const auto& [bytes, delay] :
                 m_run.streams.NoteReceived(segment, header.GetSource(), header.GetDestination()))
            {
                m_run.packets.GetCounts().NoteStreamDelivery(bytes, delay);
                if (m_run.tables)
                {
                    m_run.tables->NoteStreamDelivery(m_run.nodes.FindKnown(header.GetSource()),
                                                     m_index,
                                                     bytes,
                                                     delay);
                }
            }
        }
    };
    m_tcpTap = m_tcpTap ? m_tcpTap : TransportTap::Install(m_node, IP_PROTOCOL_TCP, send, receive);
}

Ptr<Packet>
TrafficProbe::NoteUdpSent(Ptr<Packet> packet, Ipv4Address to)
{
    UdpHeader udp;
    uint32_t bytes = packet->GetSize() - packet->PeekHeader(udp);
    m_run.ports.NoteSent({m_index, udp.GetSourcePort(), to}, udp.GetDestinationPort());
    bool isOnPort = m_isMeasured &&
                    m_run.ports.IsOnWatchedPort(AsDatagram(packet, IP_PROTOCOL_UDP)) &&
                    IsForANodeOrGroup(*m_node, to);
    bool isOfClient = m_clientRemotes.count(InetSocketAddress(to, udp.GetDestinationPort())) > 0;
    if ((!isOfClient && !isOnPort) || packet->GetUid() == m_lastReportedUid)
    {
        return packet;
    }
    // A program may send one Packet again and again, or send back the one that it was sent.
    packet = m_run.packets.IsWatched(packet->GetUid()) ? PacketTracker::Reissue(packet) : packet;
    Enter({packet->GetUid(), bytes, m_index, {}, {}}, to, isOnPort);
    return packet;
}

void
TrafficProbe::NoteUdpReceived(Ptr<const Packet> packet,
                              Ipv4Address from,
                              const std::function<bool()>& pass)
{
    Ptr<Packet> payload = packet->Copy();
    UdpHeader udp;
    payload->RemoveHeader(udp);
    bool isOnPort = m_run.ports.IsOnWatchedPort(AsDatagram(packet, IP_PROTOCOL_UDP));
    bool wasPassing = std::exchange(m_isPassingUp, isOnPort);
    m_refusals ? m_refusals->SetAnsweringPort(udp.GetDestinationPort()) : void();
    bool wasTaken = pass();
    m_refusals ? m_refusals->SetAnsweringPort(0) : void();
    m_isPassingUp = wasPassing;
    if (isOnPort && wasTaken)
    {
        NoteArrival(payload, InetSocketAddress(from, udp.GetSourcePort()));
    }
}

// The tap may have seen the packet already, or may see it next.
void
TrafficProbe::NoteReported(Ptr<const Packet> packet, const Address& to, bool isOfBursts)
{
    m_lastReportedUid = packet->GetUid();
    m_refusals ? m_refusals->Ignore(packet->GetUid()) : void();
    InetSocketAddress remote = InetSocketAddress::ConvertFrom(to);
    if (!m_run.packets.IsWatched(packet->GetUid()))
    {
        Enter({packet->GetUid(), packet->GetSize(), m_index, {}, {}, isOfBursts},
              remote.GetIpv4(),
              m_run.ports.IsWatched(remote.GetPort()));
    }
}

// An OnOffApplication offers the same packet again, so each offer has a UID of its own.
void
TrafficProbe::NoteRefused(const RefusalWatch::Refusal& refusal)
{
    if (!m_run.window.IsOpen() || !IsForANodeOrGroup(*m_node, refusal.to))
    {
        return;
    }
    auto isItsSocket = [&](const Ptr<Application>& sender) {
        return StaticCast<OnOffApplication>(sender)->GetSocket() == refusal.socket;
    };
    bool isWatched =
        refusal.port
            ? m_run.ports.IsWatched(*refusal.port) || m_run.ports.IsWatched(refusal.localPort) ||
                  m_clientRemotes.count(InetSocketAddress(refusal.to, *refusal.port)) > 0 ||
                  std::any_of(m_onOffs.begin(), m_onOffs.end(), isItsSocket)
            : m_run.ports.JudgeRefusal({m_index, refusal.localPort, refusal.to});
    if (isWatched)
    {
        uint64_t uid = Packet().GetUid();
        Enter({uid, refusal.bytes, m_index, {}, {}}, refusal.to, true);
        m_run.packets.NoteDropped(uid, m_index, hc_drop_reason_name(HC_DROP_NO_ROUTE));
    }
}

void
TrafficProbe::Enter(PacketTracker::Offer offer, Ipv4Address to, bool isOnPort)
{
    std::optional<uint32_t>& reach = m_reaches.at(to.IsMulticast() ? 1 : 0);
    reach = reach ? reach : FindReach(m_node, to.IsMulticast());
    offer.reach = *reach;
    if (to.IsMulticast())
    {
        EnterForGroup(std::move(offer), to, isOnPort);
        return;
    }
    std::optional<uint32_t> destination = to.IsLocalhost() ? m_index : m_run.nodes.Find(to);
    NS_ABORT_MSG_IF(!destination && !IsForANodeOrGroup(*m_node, to) && m_run.window.IsOpen(),
                    "Node " << m_node->GetId() << " broadcasts to " << to
                            << ", which a Measurement cannot follow. Do not watch that sender.");
    if (destination && !isOnPort)
    {
        CheckIsWatched(*destination, to);
    }
    offer.receivers = {destination.value_or(PacketRecord::NOBODY)};
    m_run.packets.NoteSent(offer);
}

void
TrafficProbe::EnterForGroup(PacketTracker::Offer offer, Ipv4Address group, bool isOnPort)
{
    auto ipv4 = m_node->GetObject<Ipv4>();
    std::vector<uint32_t> interfaces = FindRoutedInterfaces(ipv4);
    Ipv4Address source = interfaces.empty() || ipv4->GetNAddresses(interfaces.front()) == 0
                             ? Ipv4Address::GetAny()
                             : ipv4->GetAddress(interfaces.front(), 0).GetLocal();
    offer.group = group;
    for (uint32_t member : m_run.joined[group])
    {
        if (member != m_index && m_run.memberships.at(member)->Has(group, source))
        {
            isOnPort ? void() : CheckIsWatched(member, group);
            offer.receivers.push_back(member);
        }
    }
    if (offer.receivers.empty() && group.IsLocalMulticast() && m_run.window.IsOpen())
    {
        return; // it is for any neighbour, and not measured
    }
    m_run.setUp.NoteGroupPacket();
    if (const PacketRecord* record = m_run.packets.NoteSent(offer))
    {
        m_run.blindSpots.NoteGroupPacket(m_node->GetId(), group, !offer.receivers.empty());
        m_run.trees.NoteSent(source, *record, offer.isOfBursts);
    }
}

void
TrafficProbe::CheckIsWatched(uint32_t receiver, Ipv4Address destination) const
{
    NS_ABORT_MSG_IF(m_run.receivers.count(receiver) == 0 && m_run.window.IsOpen(),
                    "Node " << m_node->GetId() << " sends to " << destination
                            << ", where the Measurement watches no receiving application.");
}

void
TrafficProbe::NoteArrival(Ptr<const Packet> packet, const Address& from)
{
    // Stock ns-3 hands a group's packets to a node that has left. They count for no protocol.
    std::optional<Ipv4Address> group = m_run.packets.GetGroup(packet->GetUid());
    if (group && m_run.joined[*group].count(m_index) == 0)
    {
        return;
    }
    if (!m_run.packets.NoteDelivered(packet, m_index) && m_isMeasured && m_run.window.IsOpen())
    {
        m_run.blindSpots.NoteArrival(from);
    }
}

} // namespace ns3::hopcast
