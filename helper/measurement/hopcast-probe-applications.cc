// SPDX-License-Identifier: GPL-2.0-only
/* What a Probe sees of its node's applications and memberships. */
#include "hopcast-probe.h"

#include "ns3/hopcast-cbr-source.h"
#include "ns3/hopcast-warnings.h"
#include "ns3/simulator.h"
#include "ns3/udp-header.h"
#include "ns3/udp-l4-protocol.h"
#include "ns3/udp-socket-factory.h"
#include "ns3/uinteger.h"

namespace ns3::hopcast
{

namespace
{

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

} // namespace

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
        Warn(application->GetInstanceTypeId().GetName() +
             " does not report the packets for which OLSR has no route, so delivery will read too "
             "high. Use TrafficHelper.");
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
        m_logbook.blindSpots.NoteEarly(packet->GetUid());
        return;
    }
    Ipv4Address address = InetSocketAddress::ConvertFrom(to).GetIpv4();
    if (!address.IsMulticast())
    {
        uint32_t destination = m_logbook.FindNode(address).value_or(UINT32_MAX);
        CheckIsWatched(destination, address);
        m_logbook.ledger.NoteSent(packet->GetUid(), m_index, destination);
        return;
    }
    FollowAddress();
    std::vector<uint32_t> members;
    for (uint32_t i = 0; i < m_logbook.memberships.size(); i++)
    {
        if (i != m_index && m_logbook.memberships[i]->Has(address, m_address))
        {
            CheckIsWatched(i, address);
            members.push_back(i);
        }
    }
    m_logbook.blindSpots.NoteGroupPacket(m_node->GetId(), address, !members.empty());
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
Probe::NoteDelivered(Ptr<const Packet> packet, const Address& from, const Address&)
{
    // Stock ns-3 hands a group's packets to a node that has left. They count for no protocol.
    std::optional<Ipv4Address> group = m_logbook.ledger.GetGroup(packet->GetUid());
    if (group && m_logbook.memberships[m_index]->GetGroups().count(*group) == 0)
    {
        return;
    }
    if (!m_logbook.ledger.NoteDelivered(packet, m_index) && m_logbook.IsOpen())
    {
        m_logbook.blindSpots.NoteArrival(packet->GetUid(), from);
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

} // namespace ns3::hopcast
