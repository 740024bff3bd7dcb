// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-misbehaviour.h"

#include "hopcast-dsr-guard.h"
#include "lies/lies.h"

#include "ns3/hopcast-assigned-numbers.h"
#include "ns3/hopcast-compat.h"
#include "ns3/hopcast-packets.h"

#include <utility>

namespace ns3::hopcast
{

NS_OBJECT_ENSURE_REGISTERED(Misbehaviour);

TypeId
Misbehaviour::GetTypeId()
{
    static TypeId type = TypeId("ns3::hopcast::Misbehaviour")
                             .SetParent<Object>()
                             .SetGroupName("Hopcast")
                             .AddTraceSource("Drop",
                                             "The node will not pass this packet on",
                                             MakeTraceSourceAccessor(&Misbehaviour::m_dropTrace),
                                             "ns3::Packet::TracedCallback")
                             .AddTraceSource("Tunnel",
                                             "The node passes a packet through its wormhole",
                                             MakeTraceSourceAccessor(&Misbehaviour::m_tunnelTrace),
                                             "ns3::Packet::TracedCallback");
    return type;
}

// Each node's bursts have a phase of their own.
void
Misbehaviour::Install(Ptr<Ipv4Interface> interface,
                      Conduct conduct,
                      Ptr<UniformRandomVariable> random)
{
    m_conduct = std::move(conduct);
    m_random = random;
    m_gate = CreateObject<Gate>(interface, [this](const Frame& frame) {
        m_isActive ? Send(frame) : m_gate->Pass(frame);
    });
    m_dropsOnArrival =
        DsrGuard::Install(interface, [this](Ptr<Packet> packet, const Ipv4Header& header) {
            return m_isActive && MayDrop() && DropsByChance({packet, header, {}});
        });
    Ptr<Node> node = interface->GetDevice()->GetNode();
    node->AggregateObject(this);
    node->RegisterProtocolHandler(MakeCallback(&Misbehaviour::NoteFrame, this),
                                  ETHER_TYPE_IPV4,
                                  interface->GetDevice(),
                                  true);
    Time pause = Max(m_conduct.burstPeriod - m_conduct.burst, Time());
    Time phase = Seconds(m_random->GetValue(0, pause.GetSeconds()));
    ScheduleCall(
        m_conduct.start + phase - Now(),
        [this] { SwitchAndPlan(true); },
        node->GetId());
}

void
Misbehaviour::DoDispose()
{
    if (m_gate)
    {
        std::exchange(m_gate, nullptr)->Dispose();
    }
    Object::DoDispose();
}

void
Misbehaviour::SwitchAndPlan(bool isOn)
{
    m_isActive = isOn;
    Switch(isOn);
    if (Time pause = m_conduct.burstPeriod - m_conduct.burst; pause.IsStrictlyPositive())
    {
        ScheduleCall(isOn ? m_conduct.burst : pause, [this, isOn] { SwitchAndPlan(!isOn); });
    }
}

bool
Misbehaviour::IsJamming() const
{
    return false;
}

void
Misbehaviour::Switch(bool)
{
}

// Some multicast protocols relay others' packets inside their own.
bool
Misbehaviour::IsOthersData(const Frame& frame)
{
    if (frame.header.GetFragmentOffset() != 0)
    {
        return frame.payload->GetUid() != m_message;
    }
    uint16_t port = ShownPacket(*frame.payload, frame.header).port;
    bool isTunnel =
        port == HC_TUNNEL_PORT || port == HC_GATEWAY_TUNNEL_PORT || port == HC_OVERSIZE_PORT;
    bool isOwn = frame.header.GetSource() == m_gate->GetAddress() &&
                 frame.header.GetProtocol() != IP_PROTOCOL_DSR;
    if (isTunnel || !(isOwn || m_conduct.isMessage(frame)))
    {
        return true;
    }
    m_message = frame.payload->GetUid();
    return false;
}

void
Misbehaviour::Drop(const Frame& frame) const
{
    m_dropTrace(frame.payload);
}

void
Misbehaviour::SendBareQuery(const hc_packet& query) const
{
    hc_lie bare{};
    hc_lie_bare_query(&query, m_gate->GetAddress().Get(), &bare);
    hc_packet fields{nullptr, query.source, query.destination, query.ttl, HC_HOP_PROTOCOL};
    fields.identification = query.identification;
    auto payload = Create<Packet>(bare.bytes, bare.length);
    Mac48Address group = Mac48Address::GetMulticast(Ipv4Address(query.destination));
    m_gate->Pass({payload, MakeHeader(fields, *payload), group});
}

bool
Misbehaviour::MayDrop() const
{
    return true;
}

bool
Misbehaviour::DropsByChance(const Frame& frame)
{
    if (m_conduct.dropShare == 0 || !IsOthersData(frame))
    {
        return false;
    }
    if (frame.header.GetFragmentOffset() == 0 || m_conduct.dropShare == 1)
    {
        m_dropsDatagram = m_random->GetValue(0, 1) < m_conduct.dropShare;
    }
    if (m_dropsDatagram)
    {
        Drop(frame);
    }
    return m_dropsDatagram;
}

void
Misbehaviour::Send(const Frame& frame)
{
    if (m_dropsOnArrival || !MayDrop() || !DropsByChance(frame))
    {
        m_gate->Pass(frame);
        return;
    }
    if (std::optional<hc_packet> query = FindQuery(frame); query && m_conduct.stripsQueries)
    {
        SendBareQuery(*query);
    }
}

// A packet that it is sure to drop is lost now, even if its protocol first holds or refuses it.
void
Misbehaviour::Hear(const Frame& frame, Mac48Address, bool isOverheard)
{
    bool isToRelay = !isOverheard && !frame.receiver.IsGroup() &&
                     frame.header.GetDestination() != m_gate->GetAddress();
    if (isToRelay && m_conduct.dropShare == 1 && IsOthersData(frame))
    {
        Drop(frame);
    }
}

void
Misbehaviour::NoteFrame(Ptr<NetDevice>,
                        Ptr<const Packet> packet,
                        uint16_t,
                        const Address& from,
                        const Address& to,
                        NetDevice::PacketType type)
{
    if (!m_isActive)
    {
        return;
    }
    Ptr<Packet> payload = packet->Copy();
    Ipv4Header header;
    payload->RemoveHeader(header);
    Hear({payload, header, Mac48Address::ConvertFrom(to)},
         Mac48Address::ConvertFrom(from),
         type == NetDevice::PACKET_OTHERHOST);
}

} // namespace ns3::hopcast
