// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-radio-probe.h"

#include "../../model/core/hopcast-registry.h"

#include "ns3/arp-cache.h"
#include "ns3/arp-l3-protocol.h"
#include "ns3/hopcast-battery.h"
#include "ns3/hopcast-interfaces.h"
#include "ns3/hopcast-misbehaviour.h"
#include "ns3/hopcast-protocols.h"
#include "ns3/hopcast-radio-device.h"
#include "ns3/queue-disc.h"
#include "ns3/traffic-control-layer.h"
#include "ns3/wifi-net-device.h"

namespace ns3::hopcast
{

namespace
{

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

RadioProbe::RadioProbe(MeasuredRun& run, uint32_t index)
    : m_run(run),
      m_index(index),
      m_sorter(run, index)
{
    Ptr<Node> node = run.nodes.GetNode(index);
    auto ipv4 = node->GetObject<Ipv4L3Protocol>();
    for (uint32_t interface : ipv4 ? FindAdHocInterfaces(ipv4) : std::vector<uint32_t>())
    {
        WatchRadio(ipv4->GetInterface(interface));
    }
    NS_ABORT_MSG_IF(
        m_taps.empty(),
        "Node " << node->GetId()
                << " has no interface on a WifiNetDevice or one of hopcast's radios, and a "
                << "Measurement can watch no other. Create it after assigning addresses.");
    m_interface = ipv4->GetInterface(FindRoutedInterfaces(ipv4).front());
    m_connections.Add(ipv4, "Drop", MakeCallback(&RadioProbe::NoteIpDrop, this));
    m_connections.Add(node->GetObject<ArpL3Protocol>(),
                      "Drop",
                      MakeCallback(&RadioProbe::NoteArpDrop, this));
    for (const auto& [protocol, object] : FindProtocols(node))
    {
        if (protocol->core)
        {
            m_connections.Add(object, "Drop", MakeCallback(&RadioProbe::NoteCoreDrop, this));
            m_connections.Add(
                object,
                "Event",
                MakeBoundCallback(&RadioProbe::NoteProtocolEvent, this, protocol->core));
            m_hasOwnUnicast = m_hasOwnUnicast || !protocol->isMulticast;
        }
    }
}

void
RadioProbe::WatchRadio(Ptr<Ipv4Interface> interface)
{
    Ptr<NetDevice> device = interface->GetDevice();
    if (auto radio = DynamicCast<RadioDevice>(device))
    {
        m_taps.push_back(TapRadio(*this, radio));
    }
    else if (auto wifi = DynamicCast<WifiNetDevice>(device))
    {
        m_taps.push_back(TapWifi(m_run, *this, wifi));
    }
    else
    {
        return;
    }
    m_run.nodes.NoteRadio(Mac48Address::ConvertFrom(device->GetAddress()), m_index);
    for (uint32_t i = 0; i < interface->GetNAddresses(); i++)
    {
        m_run.nodes.NoteAddress(interface->GetAddress(i).GetLocal(), m_index);
    }
    m_connections.Add(interface->GetArpCache(),
                      "Drop",
                      MakeCallback(&RadioProbe::NoteArpDrop, this));
    auto layer = device->GetNode()->GetObject<TrafficControlLayer>();
    if (auto queue = layer->GetRootQueueDiscOnDevice(device))
    {
        m_connections.Add(queue, "Drop", MakeCallback(&RadioProbe::NoteQueueDrop, this));
    }
}

RadioCounts*
RadioProbe::GetCounts() const
{
    return m_index < m_run.nodes.GetMeasuredCount() ? &m_run.radios : nullptr;
}

uint32_t
RadioProbe::GetIndex() const
{
    return m_index;
}

void
RadioProbe::NoteQueued(Ptr<const Packet> packet)
{
    m_run.packets.NoteQueued(packet, m_index);
}

void
RadioProbe::NoteReceived(Ptr<const Packet> packet)
{
    m_run.packets.NoteReceived(*packet, m_index);
}

void
RadioProbe::NoteHeard(uint64_t uid, Mac48Address sender, Mac48Address receiver)
{
    if (m_run.tables)
    {
        m_run.tables->GetFeatures().NoteHeard(m_index, uid, sender, receiver.IsGroup());
    }
}

void
RadioProbe::ShowOverhearing(Features& features) const
{
    for (const auto& tap : m_taps)
    {
        features.AddOverhearing(m_index, [tap = tap.get()] { return tap->GetOverheardCount(); });
    }
}

bool
RadioProbe::HasNoLinkTo(Mac48Address radio) const
{
    std::optional<uint32_t> other = m_run.nodes.Find(radio);
    return other && !m_run.oracle.IsLinked(m_index, *other);
}

void
RadioProbe::NoteFrame(FrameKind kind, Mac48Address receiver, const Time& duration)
{
    m_lastReceiver = receiver;
    if (m_run.tables)
    {
        m_run.tables->GetFeatures().NoteAirtime(m_index, duration, kind == FrameKind::RETRY);
    }
    const Misbehaviour* misbehaviour = m_run.misbehaviour.Find(m_index);
    if (RadioCounts* counts = misbehaviour && misbehaviour->IsJamming() ? nullptr : GetCounts())
    {
        bool isVain = kind == FrameKind::RETRY && HasNoLinkTo(receiver);
        counts->NoteFrame(isVain ? FrameKind::VAIN_RETRY : kind, duration);
    }
}

// A node's neighbours can name its new address only after it has sent something.
void
RadioProbe::NoteTransmission(Ptr<const Packet> payload, uint16_t etherType, const NetDevice& device)
{
    if (m_interface->GetNAddresses() > 0 && m_interface->GetAddress(0).GetLocal() != m_address)
    {
        m_address = m_interface->GetAddress(0).GetLocal();
        m_run.nodes.NoteAddress(m_address, m_index);
    }
    m_sorter.Sort(payload, etherType, m_lastReceiver, device.GetMtu());
}

// Under fading a link has no edge to cross. It only grows weaker, unless a radio is off.
void
RadioProbe::NoteFailure(Mac48Address receiver, Ptr<const Packet> packet, uint16_t)
{
    PacketRecord* record = packet ? m_run.packets.Find(packet->GetUid()) : nullptr;
    if (!record)
    {
        return;
    }
    std::optional<uint32_t> other = m_run.nodes.Find(receiver);
    bool hasNoLink = HasNoLinkTo(receiver);
    bool isWeak = hasNoLink && m_run.oracle.GetRule().IsWeak(m_index, *other);
    record->failureCause = isWeak ? losses::WEAK_LINK : hasNoLink ? losses::BROKEN_LINK : nullptr;
    m_run.trace.Note("failure", packet->GetUid(), m_index, other, hasNoLink);
}

void
RadioProbe::NoteLoss(Ptr<const Packet> packet, hc_frame_fate fate)
{
    static const std::map<hc_frame_fate, const char*> names{
        {HC_FRAME_FAILED, hc_drop_reason_name(HC_DROP_LINK_FAILURE)},
        {HC_FRAME_RECALLED, hc_drop_reason_name(HC_DROP_LINK_FAILURE)},
        {HC_FRAME_REFUSED, drops::QUEUE_FULL},
        {HC_FRAME_EXPIRED, drops::QUEUE_TIMEOUT},
        {HC_FRAME_ABANDONED, hc_drop_reason_name(HC_DROP_INTERFACE_DOWN)}};
    if (m_run.tables && fate == HC_FRAME_FAILED)
    {
        m_run.tables->GetFeatures().NoteLinkFailure(m_index);
    }
    // hopcast's protocols take a failed packet back, and say so themselves if they drop it.
    bool comesBack = fate == HC_FRAME_FAILED || fate == HC_FRAME_RECALLED;
    if (!comesBack || !m_hasOwnUnicast || m_run.packets.GetGroup(packet->GetUid()))
    {
        m_run.packets.NoteDropped(*packet, m_index, names.at(fate));
    }
}

void
RadioProbe::NoteArpDrop(Ptr<const Packet> packet)
{
    m_run.packets.NoteDropped(*packet, m_index, drops::ARP);
}

void
RadioProbe::NoteQueueDrop(Ptr<const QueueDiscItem> item)
{
    m_run.packets.NoteDropped(*item->GetPacket(), m_index, drops::QUEUE_FULL);
}

void
RadioProbe::NoteIpDrop(const Ipv4Header&,
                       Ptr<const Packet> packet,
                       Ipv4L3Protocol::DropReason reason,
                       Ptr<Ipv4>,
                       uint32_t)
{
    if (reason != Ipv4L3Protocol::DROP_DUPLICATE)
    {
        m_run.packets.NoteDropped(*packet, m_index, GetName(reason));
    }
}

void
RadioProbe::NoteCoreDrop(Ptr<const Packet> packet, const Ipv4Header&, hc_drop_reason reason)
{
    m_run.packets.NoteDropped(*packet, m_index, hc_drop_reason_name(reason));
}

void
RadioProbe::NoteCoreEvent(hc_event event, Ipv4Address subject)
{
    if (GetCounts())
    {
        m_run.events[event] += m_run.window.IsOpen() ? 1 : 0;
        m_run.clusters.NoteEvent(m_index, event, subject);
    }
}

void
RadioProbe::NoteAccusation(Ipv4Address accused)
{
    m_run.misbehaviour.NoteAccusation(accused);
    if (m_run.tables)
    {
        m_run.tables->GetFeatures().NoteAccusation(m_index);
    }
}

void
RadioProbe::NoteProtocolEvent(RadioProbe* probe,
                              const hc_protocol* protocol,
                              hc_event event,
                              Ipv4Address subject)
{
    auto battery = probe->m_run.nodes.GetNode(probe->m_index)->GetObject<Battery>();
    if (battery && battery->GetDeath().value_or(Now()) < Now())
    {
        return; // on a dead node, a multicast protocol goes on if it runs over one of ns-3's
    }
    if (event == HC_EVENT_ACCUSATION)
    {
        probe->NoteAccusation(subject);
    }
    if (event < HC_EVENT_COUNT)
    {
        probe->NoteCoreEvent(event, subject);
    }
    else if (probe->GetCounts() && probe->m_run.window.IsOpen())
    {
        probe->m_run.ownEvents[hc_protocol_event_name(protocol, event)]++;
    }
}

} // namespace ns3::hopcast
