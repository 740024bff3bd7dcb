// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-frame-sorter.h"

#include "hopcast-measurement-tags.h"

#include "ns3/hopcast-protocols.h"
#include "ns3/hopcast-text.h"

namespace ns3::hopcast
{

namespace
{

/** As IP itself sends them. */
bool
IsIcmpError(const Datagram& datagram)
{
    constexpr uint8_t UNREACHABLE = 3;
    constexpr uint8_t TIME_EXCEEDED = 11;
    uint8_t type = 0;
    datagram.payload->CopyData(&type, 1);
    return datagram.header.GetProtocol() == IP_PROTOCOL_ICMP &&
           (type == UNREACHABLE || type == TIME_EXCEEDED);
}

/** Whether a data packet is flooded to do a control message's work as well. */
bool
IsQuery(const hc_packet& packet)
{
    return packet.header_length > 0 && (packet.header[0] & HC_HEADER_IS_QUERY) != 0;
}

uint32_t
CountPlainFragments(uint32_t bytes, uint16_t mtu)
{
    constexpr uint32_t UNIT = 8;
    uint32_t room = (mtu - HC_IP_HEADER_SIZE) / UNIT * UNIT;
    return bytes + HC_IP_HEADER_SIZE <= mtu ? 1 : (bytes + room - 1) / room;
}

/** AODV's Hello is a reply to all, and DSR broadcasts nothing but requests. */
Features::Purpose
FindPurpose(const TransmissionCounts::Kind& kind, const std::string* name)
{
    constexpr Features::Purpose OF_AODV[] = {Features::REQUEST, Features::REPLY, Features::FAULT};
    if (kind.port == HC_AODV_PORT && kind.type >= 1 && kind.type <= std::size(OF_AODV))
    {
        Features::Purpose purpose = OF_AODV[kind.type - 1];
        return purpose == Features::REPLY && kind.isBroadcast ? Features::UPDATE : purpose;
    }
    if (name)
    {
        return Features::FindPurpose(*name);
    }
    bool isFlooded = kind.ipProtocol == IP_PROTOCOL_DSR || kind.ipProtocol == IP_PROTOCOL_NONE;
    return kind.isOfTables                 ? Features::UPDATE
           : isFlooded && kind.isBroadcast ? Features::REQUEST
                                           : Features::OTHER;
}

} // namespace

FrameSorter::FrameSorter(MeasuredRun& run, uint32_t index)
    : m_run(run),
      m_index(index),
      m_isMeasured(index < run.nodes.GetMeasuredCount()),
      m_hasForeignProtocol(RunsForeignProtocol(run.nodes.GetNode(index))),
      m_hasDsr(
          run.nodes.GetNode(index)->GetObject<Object>(TypeId::LookupByName("ns3::dsr::DsrRouting")))
{
    m_messages[HC_MANET_PORT].areOfTables = m_messages[HC_OLSR_PORT].areOfTables = true;
    for (const auto& [protocol, object] : FindProtocols(run.nodes.GetNode(index)))
    {
        if (TypeId::AttributeInformation ignored; protocol->core)
        {
            LearnProtocol(*hc_protocol_describe(protocol->core),
                          protocol->type.LookupAttributeByName("StartupTime", &ignored));
            LearnProtocol(*hc_protocol_describe(hc_gateway_protocol()), true);
            m_hasOwnProtocol = true;
            m_hasOwnUnicast = m_hasOwnUnicast || !protocol->isMulticast;
        }
    }
}

void
FrameSorter::LearnProtocol(const hc_protocol_info& protocol, bool keepsTables)
{
    Messages& messages = m_messages[protocol.port];
    messages = {{}, messages.areOfTables || keepsTables};
    for (const char* const* name = protocol.messages; name && *name; name++)
    {
        messages.names.emplace_back(*name);
    }
    (protocol.unicast ? m_marksGroupQueries : m_marksUnicastQueries) |= protocol.marks_queries;
    if (protocol.unicast)
    {
        m_messages[HC_ROUTED_PORT] = messages;
    }
}

void
FrameSorter::Sort(Ptr<const Packet> payload,
                  uint16_t etherType,
                  Mac48Address receiver,
                  uint16_t mtu)
{
    if (etherType != ETHER_TYPE_IPV4)
    {
        SortOtherFrame(payload->GetSize(), etherType, receiver);
        return;
    }
    Transmission sent{payload, PacketHead(*payload), payload->GetSize(), 0, receiver, mtu};
    PacketRecord* record = m_run.packets.Find(payload->GetUid());
    sent.hopHeaderBytes = m_hasOwnProtocol ? hc_datagram_unwrap(&sent.head) : 0;
    if (sent.hopHeaderBytes > 0 && (record || !m_hasOwnUnicast))
    {
        sent.head.port = 0; // of all messages, only a routed one has a hop header
    }
    if (sent.hopHeaderBytes > 0 && sent.head.packet.protocol == IP_PROTOCOL_NONE)
    {
        RememberControl(payload->GetUid(), "bareQuery"); // a misbehaving node has taken its data
        CountControl(sent);
    }
    else if (RecogniseControl(sent) || (!record && SortOut(sent)))
    {
        CountControl(sent);
    }
    else if (record)
    {
        CountData(sent, *record);
    }
}

void
FrameSorter::SortOtherFrame(uint32_t bytes, uint16_t etherType, Mac48Address receiver)
{
    if (etherType == ETHER_TYPE_JUNK)
    {
        return;
    }
    bool isRouting =
        etherType == ETHER_TYPE_ARP || (m_hasForeignProtocol && etherType != ETHER_TYPE_IPV6);
    if (m_isMeasured && isRouting)
    {
        m_run.transmissions.NoteMessage({etherType, 0, 0, 0, receiver.IsGroup(), false}, bytes, [] {
            return std::string();
        });
        if (m_run.tables)
        {
            m_run.tables->NoteMessage(m_index, etherType == ETHER_TYPE_ARP, bytes);
        }
    }
    else if (m_isMeasured && m_run.window.IsOpen())
    {
        m_run.blindSpots.NoteStray(etherType);
    }
}

bool
FrameSorter::IsKnownControl(const Transmission& sent) const
{
    uint16_t port = sent.head.port;
    if (sent.head.packet.protocol == IP_PROTOCOL_DSR)
    {
        Datagram datagram = Datagram::FromPacket(sent.packet);
        if (datagram.IsDsrControl())
        {
            return true;
        }
        port = datagram.GetUdpPort().value_or(0);
    }
    return hc_is_neighbour_port(port) || port == HC_ROUTED_PORT || m_messages.count(port) > 0;
}

bool
FrameSorter::RecogniseControl(const Transmission& sent)
{
    uint64_t uid = sent.packet->GetUid();
    if (sent.head.packet.fragment_offset != 0)
    {
        return uid == m_lastControlUid;
    }
    if (const char* name = hc_datagram_name_own_message(&sent.head))
    {
        return RememberControl(uid, name);
    }
    if (!m_hasForeignProtocol)
    {
        return IsKnownControl(sent) && RememberControl(uid, "");
    }
    // A message that quotes a packet has its UID, but is too short to carry it.
    const PacketRecord* record = m_run.packets.Find(uid);
    bool isQuotation = record && !sent.head.IsFragment() && sent.bytes < record->bytes;
    uint8_t protocol = sent.head.packet.protocol;
    if ((protocol == HC_HOP_PROTOCOL && !m_hasOwnProtocol) ||
        (protocol == IP_PROTOCOL_DSR && !m_hasDsr))
    {
        return (isQuotation || !m_run.packets.IsWatched(uid)) &&
               RememberControl(uid, BlindSpots::GetKind(protocol));
    }
    if (IsKnownControl(sent))
    {
        return RememberControl(uid, "");
    }
    return isQuotation &&
           RememberControl(uid, BlindSpots::GetKind(Datagram::FromPacket(sent.packet)));
}

// Nothing says which port or IP protocol a foreign protocol uses, so it gets all that is left over.
bool
FrameSorter::SortOut(const Transmission& sent)
{
    Datagram datagram = Datagram::FromPacket(sent.packet);
    if (sent.hopHeaderBytes > 0)
    {
        datagram.payload =
            datagram.payload->CreateFragment(sent.hopHeaderBytes, sent.head.packet.length);
        datagram.header.SetProtocol(sent.head.packet.protocol);
    }
    uint64_t uid = datagram.payload->GetUid();
    bool isFragment = datagram.header.GetFragmentOffset() != 0;
    bool isOnPort = m_run.ports.IsOnWatchedPort(datagram);
    SegmentTag segment;
    bool hasSize = datagram.payload->PeekPacketTag(segment) && !IsIcmpError(datagram);
    if (hasSize || (datagram.GetTransport() == IP_PROTOCOL_TCP && isOnPort) ||
        (isFragment && uid == m_lastStreamUid))
    {
        m_lastStreamUid = uid;
        if (m_run.window.IsOpen())
        {
            m_run.transmissions.NoteData(
                sent.bytes,
                hasSize ? GetAddedBytes(sent, segment.number, m_streamFragmentBytes)
                        : sent.hopHeaderBytes);
            if (m_run.tables)
            {
                m_run.tables->NoteData(m_index, true);
                m_run.tables->GetFeatures().NoteData(
                    m_index,
                    uid,
                    m_run.nodes.FindKnown(datagram.header.GetSource()),
                    m_run.nodes.FindKnown(datagram.header.GetDestination()),
                    sent.receiver);
            }
        }
        return false;
    }
    if (m_run.packets.IsWatched(uid))
    {
        return false;
    }
    if (m_hasForeignProtocol && !isFragment && !IsIcmpError(datagram) && !isOnPort &&
        !m_run.ports.IsOfAnApplication(datagram))
    {
        if (std::optional<uint16_t> port = datagram.GetUdpPort(); port && sent.receiver.IsGroup())
        {
            m_run.ports.NoteRoutingPort(*port);
        }
        return RememberControl(uid, BlindSpots::GetKind(datagram));
    }
    if (m_isMeasured && m_run.window.IsOpen())
    {
        m_run.blindSpots.NoteStray(datagram);
    }
    return false;
}

bool
FrameSorter::RememberControl(uint64_t uid, const std::string& otherName)
{
    m_lastControlUid = uid;
    m_lastOtherName = otherName;
    return true;
}

void
FrameSorter::CountControl(const Transmission& sent)
{
    if (!m_isMeasured)
    {
        return;
    }
    const PacketHead& message = sent.head;
    const std::string* type = FindType(message);
    if (message.packet.fragment_offset == 0)
    {
        m_lastControlPort = message.port;
    }
    auto protocol = m_messages.find(m_lastControlPort);
    uint8_t number = type || message.port == HC_AODV_PORT ? message.GetMessageType() : 0;
    const char* ownName = hc_datagram_name_own_message(&message);
    TransmissionCounts::Kind kind{ETHER_TYPE_IPV4,
                                  m_lastControlPort,
                                  message.packet.protocol,
                                  ownName && message.port == 0 ? message.payload[0] : number,
                                  sent.receiver.IsGroup(),
                                  protocol != m_messages.end() && protocol->second.areOfTables};
    m_run.transmissions.NoteMessage(kind, sent.bytes, [&] {
        return type ? *type : m_lastOtherName;
    });
    if (m_run.tables)
    {
        m_run.tables->NoteMessage(m_index, false, sent.bytes);
        m_run.tables->GetFeatures().NoteMessage(m_index,
                                                sent.packet->GetUid(),
                                                FindPurpose(kind, type));
    }
    if (m_run.trace.IsOpen())
    {
        m_run.trace.Note("control",
                         m_index,
                         m_run.nodes.Find(sent.receiver),
                         type           ? *type
                         : ownName      ? ownName
                         : message.port ? Compose("UDP port ", message.port)
                                        : BlindSpots::GetKind(message.packet.protocol));
    }
    if (Now() >= m_run.window.start)
    {
        m_run.repairs.NoteMessage();
    }
}

void
FrameSorter::LogGroupData(const Transmission& sent, const PacketRecord& record)
{
    record.log->NoteTransmission(m_index,
                                 m_run.nodes.Find(sent.receiver),
                                 m_run.oracle.GetNeighbours(m_index));
    if (record.transmissions == 1)
    {
        Ipv4Address source(sent.head.packet.source);
        record.log->NoteTree(
            m_run.trees.GetEdges(source, *record.group, m_run.joined[*record.group]));
    }
}

void
FrameSorter::CountData(const Transmission& sent, PacketRecord& record)
{
    m_run.packets.NoteTransmitted(record, m_index, sent.head.packet.ttl);
    if (record.log && record.group)
    {
        LogGroupData(sent, record);
    }
    if (m_run.tables)
    {
        m_run.tables->NoteData(m_index, false);
        auto destination = record.group ? std::nullopt : std::optional(record.GetFlow().second);
        m_run.tables->GetFeatures().NoteData(m_index,
                                             sent.packet->GetUid(),
                                             record.GetSource(),
                                             destination,
                                             sent.receiver);
    }
    bool isForGroup = hc_is_group(sent.head.packet.destination);
    if ((isForGroup ? m_marksGroupQueries : m_marksUnicastQueries) && IsQuery(sent.head.packet))
    {
        m_run.transmissions.NoteQuery(sent.bytes);
        m_run.repairs.NoteMessage();
        return;
    }
    m_run.transmissions.NoteData(
        sent.bytes,
        GetAddedBytes(sent, record.bytes + HC_UDP_HEADER_SIZE, record.fragmentBytes));
}

// Each fragment has a hop header. Any other header, and a tunnel, makes the datagram longer, as
// its last fragment shows. Both may take a further fragment.
uint32_t
FrameSorter::GetAddedBytes(const Transmission& sent, uint32_t plain, uint16_t& fragmentBytes)
{
    uint32_t own = sent.bytes - HC_IP_HEADER_SIZE - sent.hopHeaderBytes;
    uint32_t offset = sent.head.packet.fragment_offset;
    uint32_t added = sent.hopHeaderBytes;
    if (sent.head.packet.has_more_fragments)
    {
        fragmentBytes = own;
    }
    else
    {
        added += std::max(offset + own, plain) - plain;
    }
    bool isFurther =
        fragmentBytes > 0 && offset / fragmentBytes >= CountPlainFragments(plain, sent.mtu);
    return added + (isFurther ? HC_IP_HEADER_SIZE : 0);
}

const std::string*
FrameSorter::FindType(const PacketHead& message) const
{
    size_t type = message.GetMessageType();
    auto protocol = m_messages.find(message.port);
    if (protocol == m_messages.end() || type < 1 || type > protocol->second.names.size())
    {
        return nullptr;
    }
    const std::string& name = protocol->second.names[type - 1];
    return name.empty() ? nullptr : &name;
}

} // namespace ns3::hopcast
