// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-radio-device.h"

#include "ns3/hopcast-compat.h"
#include "ns3/simulator.h"

#include <memory>
#include <utility>

namespace ns3::hopcast
{

NS_OBJECT_ENSURE_REGISTERED(RadioDevice);

namespace
{

constexpr size_t ADDRESS_SIZE = 6;
constexpr size_t STATION_AT = 2;

/** What a frame's handle points to. */
struct Payload
{
    Ptr<const Packet> packet;
    uint16_t protocol;
    Mac48Address to;
    uint32_t tries{0};
};

} // namespace

struct RadioDevice::Host : hc_host
{
    static RadioDevice& Of(void* context)
    {
        return static_cast<RadioDevice&>(*static_cast<CoreRunner*>(context));
    }

    Host()
        : hc_host(MakeHost())
    {
        radio.tune = [](void* context, uint8_t code) { Of(context).Tune(code); };
        radio.transmit = [](void* context, const hc_emission* emission) {
            Of(context).Emit(*emission);
        };
        radio.busy_until = [](void* context) { return Of(context).GetBusyUntil(); };
        radio.finish = [](void* context, const hc_frame* frame, hc_frame_fate fate) {
            Of(context).Finish(*frame, fate);
        };
        radio.lose = [](void* context, hc_addr station) {
            Of(context).ReportFailure(Of(context).ToAddress(station), nullptr, 0);
        };
    }
};

TypeId
RadioDevice::GetTypeId()
{
    static TypeId type =
        TypeId("ns3::hopcast::RadioDevice")
            .SetParent<SharedDevice>()
            .SetGroupName("Hopcast")
            .AddTraceSource("MacTx",
                            "The device was given a packet to send",
                            MakeTraceSourceAccessor(&RadioDevice::m_macTxTrace),
                            "ns3::Packet::TracedCallback")
            .AddTraceSource("Tune",
                            "The radio turns to a code",
                            MakeTraceSourceAccessor(&RadioDevice::m_tuneTrace),
                            "ns3::hopcast::RadioDevice::TuneCallback")
            .AddTraceSource("Switch",
                            "The radio is switched on or off",
                            MakeTraceSourceAccessor(&RadioDevice::m_switchTrace),
                            "ns3::hopcast::RadioDevice::SwitchCallback")
            .AddTraceSource("PhyTx",
                            "A frame begins",
                            MakeTraceSourceAccessor(&RadioDevice::m_phyTxTrace),
                            "ns3::hopcast::RadioDevice::AiringCallback")
            .AddTraceSource("PhyRx",
                            "A frame for this device, or for all, has arrived intact",
                            MakeTraceSourceAccessor(&RadioDevice::m_phyRxTrace),
                            "ns3::hopcast::RadioDevice::AiringCallback")
            .AddTraceSource("Drop",
                            "The MAC gave up on a packet",
                            MakeTraceSourceAccessor(&RadioDevice::m_dropTrace),
                            "ns3::hopcast::RadioDevice::DropCallback")
            .AddTraceSource("LinkFailure",
                            "The MAC cannot reach a station",
                            MakeTraceSourceAccessor(&RadioDevice::m_failureTrace),
                            "ns3::hopcast::RadioDevice::FailureCallback")
            .AddTraceSource("Recall",
                            "A packet for a lost station has been taken from the queue",
                            MakeTraceSourceAccessor(&RadioDevice::m_recallTrace),
                            "ns3::hopcast::RadioDevice::FailureCallback")
            .AddTraceSource("Acknowledged",
                            "The MAC has sent a packet to this station, and all went well",
                            MakeTraceSourceAccessor(&RadioDevice::m_acknowledgedTrace),
                            "ns3::hopcast::RadioDevice::ArrivalCallback")
            .AddTraceSource("Event",
                            "Something happened that cannot be seen on the air",
                            MakeTraceSourceAccessor(&RadioDevice::m_eventTrace),
                            "ns3::hopcast::RoutingProtocol::EventCallback");
    return type;
}

RadioDevice::RadioDevice(const hc_protocol* mac)
    : CoreRunner(CreateObject<UniformRandomVariable>()),
      m_mac(mac)
{
    m_address = Mac48Address::Allocate();
}

RadioDevice::~RadioDevice()
{
    Stop();
}

void
RadioDevice::Attach(Ptr<RadioChannel> channel)
{
    m_channel = channel;
    m_place = channel->Add(this);
    m_reportAsWifi = AddWifiStandIn(*this);
}

Ptr<Channel>
RadioDevice::GetChannel() const
{
    return m_channel;
}

void
RadioDevice::DoInitialize()
{
    NS_ABORT_MSG_UNLESS(m_channel, "Create hopcast's radios through RadioHelper.");
    m_context = GetNode()->GetId();
    FixParameters();
    StartOrStop();
    SharedDevice::DoInitialize();
}

void
RadioDevice::Switch(bool isOn)
{
    m_isOn = isOn;
    m_switchTrace(isOn);
    StartOrStop();
}

bool
RadioDevice::IsOn() const
{
    return m_isOn;
}

void
RadioDevice::FollowInterface(bool isUp)
{
    m_isInterfaceUp = isUp;
    StartOrStop();
}

void
RadioDevice::StartOrStop()
{
    static const Host host;
    if (IsBusy())
    {
        Simulator::ScheduleNow(&RadioDevice::StartOrStop, this);
        return;
    }
    bool isOn = m_isOn && m_isInterfaceUp;
    if (isOn == IsRunning() || !AreParametersFixed())
    {
        return;
    }
    if (isOn)
    {
        Tune(0);
        m_station = ToStation(m_address);
        Launch(m_mac, GetParameters(), m_station, host);
    }
    else
    {
        m_airing.isCutShort = IsSending(GetNow());
        Stop();
    }
    NoteSwitched(GetNow());
}

void
RadioDevice::DoDispose()
{
    Stop();
    m_airing.payload = nullptr;
    m_channel = nullptr;
    m_reportAsWifi = nullptr;
    SharedDevice::DoDispose();
}

hc_addr
RadioDevice::ToStation(Mac48Address address)
{
    uint8_t bytes[ADDRESS_SIZE];
    address.CopyTo(bytes);
    return address.IsGroup() ? HC_BROADCAST : Ipv4Address::Deserialize(bytes + STATION_AT).Get();
}

Mac48Address
RadioDevice::ToAddress(hc_addr station) const
{
    uint8_t bytes[ADDRESS_SIZE];
    m_address.CopyTo(bytes);
    Ipv4Address(station).Serialize(bytes + STATION_AT);
    Mac48Address address;
    address.CopyFrom(bytes);
    return station == HC_BROADCAST ? Mac48Address::GetBroadcast() : address;
}

hc_cluster_role
RadioDevice::GetRole() const
{
    return GetStanding(ToStation(m_address)).role;
}

bool
RadioDevice::Send(Ptr<Packet> packet, const Address& to, uint16_t protocol)
{
    return SendTo(packet, Mac48Address::ConvertFrom(to), protocol);
}

bool
RadioDevice::SendTo(const Ptr<const Packet>& packet, Mac48Address to, uint16_t protocol)
{
    if (IsBusy())
    {
        Simulator::ScheduleNow(&RadioDevice::SendTo, this, packet, to, protocol);
        return true;
    }
    m_macTxTrace(packet);
    if (!IsRunning())
    {
        m_dropTrace(packet, HC_FRAME_ABANDONED);
        return false;
    }
    hc_frame frame{new Payload{packet, protocol, to}, ToStation(to), packet->GetSize()};
    m_queueLength++;
    Call(hc_node_send_frame, &frame);
    return true;
}

void
RadioDevice::Recall(Mac48Address station)
{
    if (IsRunning())
    {
        Call(hc_node_recall_frames, ToStation(station));
    }
}

void
RadioDevice::Tune(uint8_t code)
{
    m_code = code;
    m_tuneTrace(code);
}

hc_time
RadioDevice::GetBusyUntil() const
{
    return 0;
}

const std::vector<RadioChannel::Arrival>&
RadioDevice::Spread() const
{
    return m_channel->Spread(m_place);
}

void
RadioDevice::Emit(const hc_emission& emission)
{
    hc_time now = GetNow();
    if (IsSending(now))
    {
        return; // a frame from before the radio was switched off and on again is still on the air
    }
    Land(now);
    auto* payload = emission.payload ? static_cast<Payload*>(emission.payload->handle) : nullptr;
    if (payload)
    {
        payload->tries++;
    }
    m_airing.from = m_address;
    m_airing.to = payload ? payload->to : ToAddress(emission.to);
    m_airing.duration = NanoSeconds(emission.duration);
    m_airing.preamble = NanoSeconds(emission.preamble);
    m_airing.rate = emission.rate;
    m_airing.code = m_code;
    m_airing.payload = payload ? payload->packet : nullptr;
    m_airing.protocol = payload ? payload->protocol : 0;
    m_airing.isRepeat = emission.is_repeat;
    m_airing.isCutShort = false;
    NS_ASSERT(emission.header_length <= m_airing.header.size());
    m_airing.headerLength = emission.header_length;
    std::copy_n(emission.header, emission.header_length, m_airing.header.begin());
    m_addressee = payload ? emission.payload->to : emission.to;
    m_payloadCount += payload && !emission.is_repeat ? 1 : 0;
    m_frameEnd = now + emission.duration;
    m_phyTxTrace(m_airing);
    BeginFrame(now, m_frameEnd);
}

Time
RadioDevice::SendNoise(Time duration)
{
    if (!IsRunning())
    {
        return duration;
    }
    hc_emission noise{};
    noise.duration = duration.GetNanoSeconds();
    Emit(noise);
    Settle();
    return NanoSeconds(m_frameEnd - GetNow());
}

void
RadioDevice::Land(hc_time now)
{
    if (m_frameEnd != HC_NEVER)
    {
        m_frameEnd = HC_NEVER;
        EndFrame(now);
        m_airing.payload = nullptr;
    }
}

// Frames end before anything else happens in that instant.
Agenda::Deadline
RadioDevice::GetDeadline() const
{
    hc_time deadline = m_core ? hc_node_deadline(m_core) : HC_NEVER;
    return m_frameEnd != HC_NEVER && m_frameEnd <= deadline ? Agenda::Deadline{m_frameEnd, false}
                                                            : Agenda::Deadline{deadline};
}

void
RadioDevice::Act()
{
    if (GetDeadline().isRoutine)
    {
        Call(hc_node_advance);
    }
    else
    {
        Land(GetNow());
    }
}

void
RadioDevice::Settle()
{
    m_channel->GetAgenda().File(*this);
}

// The node wants its packets in its own context, which the channel's events are not in.
void
RadioDevice::Receive(hc_time now, const RadioDevice* sender, double power)
{
    const Airing* airing = sender && !sender->m_airing.isCutShort ? &sender->m_airing : nullptr;
    bool isForHere =
        airing && (sender->m_addressee == m_station || sender->m_addressee == HC_BROADCAST);
    if (IsRunning() && isForHere)
    {
        m_phyRxTrace(*airing);
    }
    if (!IsRunning())
    {
        return;
    }
    if (!airing)
    {
        CallAt(now, hc_node_receive_frame, nullptr, 0);
    }
    else if (CallAt(now, hc_node_receive_frame, airing->header.data(), airing->headerLength))
    {
        Simulator::ScheduleWithContext(m_context,
                                       Time(),
                                       &RadioDevice::PassUp,
                                       this,
                                       airing->payload,
                                       airing->protocol,
                                       airing->from,
                                       airing->to,
                                       m_channel->ToMilliwatts(power));
    }
    else if (!isForHere && airing->payload)
    {
        m_overheardCount++;
        IsPromiscuous() ? Overhear(*sender, power) : void();
    }
}

// As on WiFi, a frame that is sent again is passed up once.
void
RadioDevice::Overhear(const RadioDevice& sender, double power)
{
    const Airing& airing = sender.m_airing;
    if (std::exchange(m_overheard[sender.m_place], sender.m_payloadCount) != sender.m_payloadCount)
    {
        Simulator::ScheduleWithContext(m_context,
                                       Time(),
                                       &RadioDevice::Sniff,
                                       this,
                                       airing.payload,
                                       airing.protocol,
                                       airing.from,
                                       airing.to,
                                       m_channel->ToMilliwatts(power));
    }
}

void
RadioDevice::Finish(const hc_frame& frame, hc_frame_fate fate)
{
    m_queueLength--;
    std::unique_ptr<Payload> payload(static_cast<Payload*>(frame.handle));
    if (fate != HC_FRAME_SENT)
    {
        m_dropTrace(payload->packet, fate);
    }
    else if (frame.to != HC_BROADCAST)
    {
        m_acknowledgedTrace(payload->to, payload->tries);
    }
    if (fate == HC_FRAME_RECALLED)
    {
        m_recallTrace(payload->to, payload->packet, payload->protocol);
    }
    if (fate == HC_FRAME_EXPIRED) // which ns-3's AODV takes for a failure on WiFi too
    {
        ScheduleCall(
            Time(),
            [this, lost = *payload] { m_reportAsWifi(lost.to, lost.packet, lost.protocol, false); },
            m_context);
    }
    if (fate == HC_FRAME_FAILED)
    {
        ReportFailure(payload->to, payload->packet, payload->protocol);
    }
}

void
RadioDevice::ReportFailure(Mac48Address to, Ptr<const Packet> payload, uint16_t protocol)
{
    ScheduleCall(
        Time(),
        [this, to, payload, protocol] {
            m_reportAsWifi(to, payload, protocol, true);
            m_failureTrace(to, payload, protocol);
        },
        m_context);
}

void
RadioDevice::Report(hc_event event, hc_addr subject)
{
    m_eventTrace(event, Ipv4Address(subject));
}

} // namespace ns3::hopcast
