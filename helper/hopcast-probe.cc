// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-probe.h"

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
#include "ns3/udp-l4-protocol.h"
#include "ns3/wifi-net-device.h"

namespace ns3::hopcast
{

namespace
{

constexpr uint8_t DSR_PROTOCOL = 48;
constexpr uint8_t DSR_CONTROL_MESSAGE = 1; // in the second byte of ns-3's DSR header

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
        return drops::BAD_CHECKSUM;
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
Probe::NoteArpDrop(Ptr<const Packet> packet)
{
    m_logbook.ledger.NoteDropped(packet->GetUid(), drops::ARP);
}

void
Probe::NoteQueueDrop(Ptr<const QueueDiscItem> item)
{
    m_logbook.ledger.NoteDropped(item->GetPacket()->GetUid(), drops::QUEUE_FULL);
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
