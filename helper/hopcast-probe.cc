// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-probe.h"

#include "hopcast-cbr-source.h"

#include "ns3/arp-cache.h"
#include "ns3/arp-l3-protocol.h"
#include "ns3/hopcast-hop-header.h"
#include "ns3/hopcast-radio-device.h"
#include "ns3/hopcast-routing-protocol.h"
#include "ns3/ipv4-interface.h"
#include "ns3/packet-sink.h"
#include "ns3/queue-disc.h"
#include "ns3/simulator.h"
#include "ns3/traffic-control-layer.h"
#include "ns3/udp-header.h"
#include "ns3/udp-l4-protocol.h"
#include "ns3/udp-socket-factory.h"
#include "ns3/uinteger.h"
#include "ns3/wifi-net-device.h"

#include <iostream>

namespace ns3::hopcast
{

namespace
{

constexpr uint8_t DSR_PROTOCOL = 48;
constexpr uint8_t DSR_CONTROL_MESSAGE = 1; // in the second byte of ns-3's DSR header

/** Shows the datagrams on their way down from UDP, for applications that have no trace source. */
class UdpTap : public Object
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId type = TypeId("ns3::hopcast::UdpTap")
                                 .SetParent<Object>()
                                 .SetGroupName("Hopcast")
                                 .AddTraceSource("Tx",
                                                 "A datagram leaves the UDP layer",
                                                 MakeTraceSourceAccessor(&UdpTap::m_txTrace),
                                                 "ns3::Packet::AddressTracedCallback");
        return type;
    }

    static Ptr<UdpTap> Install(Ptr<UdpL4Protocol> udp)
    {
        auto tap = CreateObject<UdpTap>();
        tap->m_down = udp->GetDownTarget();
        udp->SetDownTarget(MakeCallback(&UdpTap::Send, tap));
        return tap;
    }

  private:
    void Send(Ptr<Packet> packet,
              Ipv4Address from,
              Ipv4Address to,
              uint8_t id,
              Ptr<Ipv4Route> route)
    {
        UdpHeader udp;
        packet->PeekHeader(udp);
        m_txTrace(packet, InetSocketAddress(to, udp.GetDestinationPort()));
        m_down(packet, from, to, id, route);
    }

    IpL4Protocol::DownTargetCallback m_down;
    TracedCallback<Ptr<const Packet>, const Address&> m_txTrace;
};

/** The address in a stock sender's attributes, with its port. */
Address
GetRemote(Ptr<Application> sender)
{
    AddressValue remote;
    UintegerValue port;
    if (!sender->GetAttributeFailSafe("Remote", remote))
    {
        sender->GetAttribute("RemoteAddress", remote);
        sender->GetAttribute("RemotePort", port);
    }
    if (Ipv4Address::IsMatchingType(remote.Get()))
    {
        return InetSocketAddress(Ipv4Address::ConvertFrom(remote.Get()), port.Get());
    }
    return remote.Get();
}

/** Whether a data packet is flooded to do a control message's work as well. */
bool
IsQuery(Datagram datagram)
{
    return HopHeader::Unwrap(datagram) && !datagram.protocolHeader.empty() &&
           (datagram.protocolHeader.front() & HC_HEADER_IS_QUERY) != 0;
}

const char*
GetName(Ipv4L3Protocol::DropReason reason)
{
    switch (reason)
    {
    case Ipv4L3Protocol::DROP_TTL_EXPIRED:
        return hc_drop_reason_name(HC_DROP_TTL_EXPIRED);
    case Ipv4L3Protocol::DROP_INTERFACE_DOWN:
        return hc_drop_reason_name(HC_DROP_INTERFACE_DOWN);
    case Ipv4L3Protocol::DROP_BAD_CHECKSUM:
        return "badChecksum";
    default:
        return hc_drop_reason_name(HC_DROP_NO_ROUTE);
    }
}

} // namespace

Logbook::Logbook(const NodeContainer& nodes, double range)
    : oracle(nodes, range),
      ledger(oracle, repairs),
      trees(nodes, oracle, nodeByAddress)
{
    for (auto node = nodes.Begin(); node != nodes.End(); ++node)
    {
        memberships.push_back(Membership::Of(*node));
    }
}

bool
Logbook::IsOpen() const
{
    return Now() >= start && Now() < stop;
}

std::unique_ptr<Probe>
Probe::Make(Logbook& logbook, Ptr<Node> node, uint32_t index)
{
    auto ipv4 = node->GetObject<Ipv4>();
    std::optional<uint32_t> interface = ipv4 ? FindAdHocInterface(ipv4) : std::nullopt;
    Ptr<NetDevice> device = interface ? ipv4->GetNetDevice(*interface) : nullptr;
    if (auto radio = DynamicCast<RadioDevice>(device))
    {
        return MakeRadioProbe(logbook, radio, index);
    }
    auto wifi = DynamicCast<WifiNetDevice>(device);
    NS_ABORT_MSG_UNLESS(wifi,
                        "Node " << node->GetId() << " has no radio interface to measure. "
                                << "Create the Measurement after assigning addresses.");
    return MakeWifiProbe(logbook, wifi, index);
}

Probe::Probe(Logbook& logbook, Ptr<Node> node, uint32_t index)
    : m_logbook(logbook),
      m_index(index),
      m_node(node)
{
    auto ipv4 = node->GetObject<Ipv4L3Protocol>();
    Ptr<Ipv4Interface> interface = ipv4->GetInterface(*FindAdHocInterface(ipv4));
    for (uint32_t i = 0; i < interface->GetNAddresses(); i++)
    {
        logbook.nodeByAddress[interface->GetAddress(i).GetLocal()] = index;
    }
    m_address = interface->GetAddress(0).GetLocal();
    m_connections.Add(logbook.memberships[index], "Join", MakeCallback(&Probe::NoteJoin, this));
    m_connections.Add(logbook.memberships[index], "Leave", MakeCallback(&Probe::NoteLeave, this));
    m_connections.Add(ipv4, "Drop", MakeCallback(&Probe::NoteIpDrop, this));
    auto noteArpDrop = MakeCallback(&Probe::NoteArpDrop, this);
    m_connections.Add(node->GetObject<ArpL3Protocol>(), "Drop", noteArpDrop);
    m_connections.Add(interface->GetArpCache(), "Drop", noteArpDrop);
    auto trafficControl = node->GetObject<TrafficControlLayer>();
    if (auto queue = trafficControl->GetRootQueueDiscOnDevice(interface->GetDevice()))
    {
        m_connections.Add(queue, "Drop", MakeCallback(&Probe::NoteQueueDrop, this));
    }
    std::vector<Ptr<const Object>> parts;
    for (auto aggregates = node->GetAggregateIterator(); aggregates.HasNext();)
    {
        parts.push_back(aggregates.Next());
    }
    for (const auto& part : parts)
    {
        if (auto protocol = DynamicCast<RoutingProtocol>(ConstCast<Object>(part)))
        {
            m_connections.Add(protocol, "Drop", MakeCallback(&Probe::NoteCoreDrop, this));
            m_connections.Add(protocol, "Event", MakeCallback(&Probe::NoteCoreEvent, this));
            const hc_protocol_info& info = protocol->GetInfo();
            for (const char* const* name = info.messages; name && *name; name++)
            {
                m_messageNames[info.port].emplace_back(*name);
            }
            m_hasOwnUnicast = m_hasOwnUnicast || !info.unicast;
            if (info.unicast)
            {
                m_messageNames[ROUTED_PORT] = m_messageNames[info.port];
            }
        }
    }
}

void
Probe::Watch(Ptr<Application> application)
{
    std::string type = application->GetInstanceTypeId().GetName();
    TypeIdValue protocol(UdpSocketFactory::GetTypeId());
    application->GetAttributeFailSafe("Protocol", protocol);
    NS_ABORT_MSG_IF(protocol.Get() != UdpSocketFactory::GetTypeId(),
                    "A Measurement follows UDP datagrams, but this "
                        << type << " uses " << protocol.Get().GetName() << ".");
    if (type == "ns3::PacketSink" || type == "ns3::UdpServer")
    {
        m_logbook.receivers.insert(m_index);
        m_connections.Add(application,
                          "RxWithAddresses",
                          MakeCallback(&Probe::NoteDelivered, this));
    }
    else if (DynamicCast<CbrSource>(application))
    {
        m_connections.Add(application, "TxWithAddresses", MakeCallback(&Probe::NoteSent, this));
        m_connections.Add(application, "Refused", MakeCallback(&Probe::NoteRefused, this));
    }
    else if (type == "ns3::OnOffApplication")
    {
        m_connections.Add(application, "TxWithAddresses", MakeCallback(&Probe::NoteSent, this));
        WarnOfHiddenRefusals(application);
    }
    else
    {
        NS_ABORT_MSG_IF(type != "ns3::UdpClient",
                        "A Measurement cannot follow "
                            << type << ". It knows the applications of TrafficHelper, "
                            << "OnOffApplication, UdpClient, PacketSink and UdpServer.");
        WatchUdpClient(application);
        WarnOfHiddenRefusals(application);
    }
}

void
Probe::WatchUdpClient(Ptr<Application> client)
{
    m_udpClientRemotes.insert(GetRemote(client));
    if (!m_udpTap)
    {
        m_udpTap = UdpTap::Install(m_node->GetObject<UdpL4Protocol>());
        m_connections.Add(m_udpTap, "Tx", MakeCallback(&Probe::NoteUdpSent, this));
    }
}

// Of the protocols at hand, only OLSR has the socket refuse a packet that has no route.
void
Probe::WarnOfHiddenRefusals(Ptr<Application> application) const
{
    TypeId olsr;
    if (TypeId::LookupByNameFailSafe("ns3::olsr::RoutingProtocol", &olsr) &&
        m_node->GetObject<Object>(olsr) &&
        !InetSocketAddress::ConvertFrom(GetRemote(application)).GetIpv4().IsMulticast())
    {
        std::cerr << "hopcast: warning: " << application->GetInstanceTypeId().GetName()
                  << " on node " << m_node->GetId() << " does not report the packets for which "
                  << "OLSR has no route, so delivery will read too high. Use TrafficHelper.\n";
    }
}

bool
Probe::IsControl(const Datagram& datagram)
{
    if (datagram.header.GetFragmentOffset() != 0)
    {
        return datagram.payload->GetUid() == m_lastControlUid;
    }
    uint8_t start[2] = {};
    datagram.payload->CopyData(start, sizeof start);
    bool isControl =
        datagram.header.GetProtocol() == DSR_PROTOCOL && start[1] == DSR_CONTROL_MESSAGE;
    if (std::optional<uint16_t> port = isControl ? std::nullopt : datagram.GetUdpPort())
    {
        isControl = IsNeighbourPort(*port) || *port == ROUTED_PORT;
    }
    if (isControl)
    {
        m_lastControlUid = datagram.payload->GetUid();
    }
    return isControl;
}

void
Probe::NoteTransmission(const std::optional<Datagram>& datagram)
{
    if (!datagram)
    {
        m_logbook.arpPackets += m_logbook.IsOpen() ? 1 : 0;
        return;
    }
    uint32_t bytes = datagram->header.GetSerializedSize() + datagram->payload->GetSize();
    bool isControl = IsControl(*datagram);
    bool isQuery = IsQuery(*datagram);
    if (!isControl)
    {
        m_logbook.ledger.NoteTransmitted(datagram->payload->GetUid(), bytes, isQuery);
    }
    else if (m_logbook.IsOpen())
    {
        m_logbook.controlPackets++;
        m_logbook.controlBytes += bytes;
        CountByType(*datagram);
    }
    if ((isControl || isQuery) && Now() >= m_logbook.start)
    {
        m_logbook.repairs.NoteMessage();
    }
}

void
Probe::CountByType(const Datagram& message)
{
    constexpr size_t UDP_HEADER_SIZE = 8;
    uint8_t start[UDP_HEADER_SIZE + 1] = {};
    if (m_messageNames.empty() || message.header.GetProtocol() != UdpL4Protocol::PROT_NUMBER)
    {
        return;
    }
    message.payload->CopyData(start, sizeof start);
    size_t type = start[UDP_HEADER_SIZE];
    auto names = m_messageNames.find(message.GetUdpPort().value_or(0));
    if (names != m_messageNames.end() && type >= 1 && type <= names->second.size())
    {
        m_logbook.messages[names->second[type - 1]]++;
    }
}

void
Probe::NoteQueued(Ptr<const Packet> packet)
{
    m_logbook.ledger.NoteQueued(packet, m_index);
}

// hopcast's protocols take such a packet back, and say so themselves if they drop it.
void
Probe::NoteLinkFailure(Ptr<const Packet> packet)
{
    if (!m_hasOwnUnicast || m_logbook.ledger.GetGroup(packet->GetUid()))
    {
        m_logbook.ledger.NoteDropped(packet->GetUid(), hc_drop_reason_name(HC_DROP_LINK_FAILURE));
    }
}

void
Probe::NoteUdpSent(Ptr<const Packet> packet, const Address& to)
{
    if (m_udpClientRemotes.count(to) > 0)
    {
        NoteSent(packet, Address(), to);
    }
}

void
Probe::NoteSent(Ptr<const Packet> packet, const Address&, const Address& to)
{
    if (!m_logbook.IsOpen())
    {
        return;
    }
    Ipv4Address address = InetSocketAddress::ConvertFrom(to).GetIpv4();
    if (!address.IsMulticast())
    {
        auto destination = m_logbook.nodeByAddress.find(address);
        bool isMeasured = destination != m_logbook.nodeByAddress.end();
        CheckIsWatched(isMeasured ? destination->second : UINT32_MAX, address);
        m_logbook.ledger.NoteSent(packet->GetUid(), m_index, destination->second);
        return;
    }
    std::vector<uint32_t> members;
    for (uint32_t i = 0; i < m_logbook.memberships.size(); i++)
    {
        if (i != m_index && m_logbook.memberships[i]->Has(address, m_address))
        {
            CheckIsWatched(i, address);
            members.push_back(i);
        }
    }
    std::vector<uint32_t> reachable =
        m_logbook.ledger.NoteSentToGroup(packet->GetUid(), m_index, address, members);
    m_logbook.trees.NoteSent(m_address, address, reachable);
}

void
Probe::CheckIsWatched(uint32_t receiver, Ipv4Address destination) const
{
    NS_ABORT_MSG_IF(m_logbook.receivers.count(receiver) == 0,
                    "Node " << m_node->GetId() << " sends to " << destination
                            << ", where the Measurement watches no receiving application.");
}

void
Probe::NoteDelivered(Ptr<const Packet> packet, const Address&, const Address&)
{
    // Stock ns-3 hands a group's packets to a node that has left. They count for no protocol.
    std::optional<Ipv4Address> group = m_logbook.ledger.GetGroup(packet->GetUid());
    if (!group || m_logbook.memberships[m_index]->GetGroups().count(*group) > 0)
    {
        m_logbook.ledger.NoteDelivered(packet, m_index);
    }
}

// A join at the very start of the window, or before it, would time the wait for the traffic.
void
Probe::NoteJoin(Ipv4Address group, Ipv4Address)
{
    bool isFirst = m_logbook.memberships[m_index]->GetGroups().at(group).size() == 1;
    if (isFirst && m_logbook.IsOpen() && Now() > m_logbook.start)
    {
        m_logbook.ledger.NoteJoined(m_index, group);
    }
}

void
Probe::NoteLeave(Ipv4Address group, Ipv4Address)
{
    if (m_logbook.memberships[m_index]->GetGroups().count(group) == 0)
    {
        m_logbook.ledger.NoteLeft(m_index, group);
    }
}

void
Probe::NoteRefused(Ptr<const Packet> packet)
{
    m_logbook.ledger.NoteDropped(packet->GetUid(), hc_drop_reason_name(HC_DROP_NO_ROUTE));
}

void
Probe::NoteArpDrop(Ptr<const Packet> packet)
{
    m_logbook.ledger.NoteDropped(packet->GetUid(), "arp");
}

void
Probe::NoteQueueDrop(Ptr<const QueueDiscItem> item)
{
    m_logbook.ledger.NoteDropped(item->GetPacket()->GetUid(), "queueFull");
}

void
Probe::NoteIpDrop(const Ipv4Header&,
                  Ptr<const Packet> packet,
                  Ipv4L3Protocol::DropReason reason,
                  Ptr<Ipv4>,
                  uint32_t)
{
    if (reason != Ipv4L3Protocol::DROP_DUPLICATE)
    {
        m_logbook.ledger.NoteDropped(packet->GetUid(), GetName(reason));
    }
}

void
Probe::NoteCoreDrop(Ptr<const Packet> packet, const Ipv4Header&, hc_drop_reason reason)
{
    m_logbook.ledger.NoteDropped(packet->GetUid(), hc_drop_reason_name(reason));
}

void
Probe::NoteCoreEvent(hc_event event, Ipv4Address subject)
{
    m_logbook.events[event] += m_logbook.IsOpen() ? 1 : 0;
    m_logbook.clusters.NoteEvent(m_index, event, subject);
}

} // namespace ns3::hopcast
