// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-wifi-watch.h"

#include "hopcast-rate-manager.h"
#include "hopcast-wifi-queues.h"

#include "ns3/frame-exchange-manager.h"
#include "ns3/hopcast-compat.h"
#include "ns3/hopcast-wifi-compat.h"
#include "ns3/ht-configuration.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-phy.h"

#include <cmath>
#include <utility>

namespace ns3::hopcast
{

NS_OBJECT_ENSURE_REGISTERED(WifiWatch);

namespace
{

/** Far less than SwitchRadios takes, so that each can tell its own from the sum. */
constexpr double MUFFLING_DB = 400;

} // namespace

TypeId
WifiWatch::GetTypeId()
{
    static TypeId type =
        TypeId("ns3::hopcast::WifiWatch")
            .SetParent<Object>()
            .SetGroupName("Hopcast")
            .AddTraceSource("Loss",
                            "The device has failed to send something",
                            MakeTraceSourceAccessor(&WifiWatch::m_lossTrace),
                            "ns3::hopcast::WifiWatch::LossCallback")
            .AddTraceSource("Acknowledged",
                            "A frame has arrived at this station",
                            MakeTraceSourceAccessor(&WifiWatch::m_acknowledgedTrace),
                            "ns3::hopcast::RadioDevice::ArrivalCallback")
            .AddTraceSource("Switch",
                            "The radio is switched on or off",
                            MakeTraceSourceAccessor(&WifiWatch::m_switchTrace),
                            "ns3::hopcast::RadioDevice::SwitchCallback");
    return type;
}

WifiWatch::WifiWatch() = default;
WifiWatch::~WifiWatch() = default;

Ptr<WifiWatch>
WifiWatch::Of(Ptr<WifiNetDevice> device)
{
    auto watch = device->GetObject<WifiWatch>();
    if (!watch)
    {
        watch = CreateObject<WifiWatch>();
        watch->Listen(device);
        device->AggregateObject(watch);
    }
    return watch;
}

void
WifiWatch::FollowInterface(Ptr<WifiNetDevice> device, bool isUp)
{
    if (std::exchange(Of(device)->m_isUp, isUp) != isUp)
    {
        Ptr<WifiPhy> phy = device->GetPhy();
        phy->SetRxGain(phy->GetRxGain() + (isUp ? MUFFLING_DB : -MUFFLING_DB));
    }
}

void
WifiWatch::Listen(Ptr<WifiNetDevice> device)
{
    auto mac = DynamicCast<Mac>(device->GetMac());
    Ptr<WifiRemoteStationManager> manager = device->GetRemoteStationManager();
    m_retryLimit = GetRetryLimit(*mac);
    m_frameLifetime = mac->GetTxopQueue(mac->GetQosSupported() ? AC_BE : AC_BE_NQOS)->GetMaxDelay();
    m_queues = std::make_unique<WifiQueues>(*device);

    auto noteDrop = ToCallback([this](WifiMacDropReason reason, Ptr<const Mpdu> mpdu) {
        const WifiMacHeader& header = mpdu->GetHeader();
        WifiLoss loss{header.GetAddr1(), HC_FRAME_FAILED, nullptr, !IsFragment(header)};
        if (reason == WIFI_MAC_DROP_REACHED_RETRY_LIMIT)
        {
            Silence& silence = m_silences[loss.receiver];
            silence.requests = silence.frames = silence.repeats = 0;
        }
        else if (reason == WIFI_MAC_DROP_FAILED_ENQUEUE)
        {
            loss.fate = HC_FRAME_REFUSED;
        }
        else if (!IsBroken(loss.receiver))
        {
            loss.fate = HC_FRAME_EXPIRED;
        }
        std::vector<Ptr<const Packet>> bodies = GetBodies(mpdu);
        bodies.resize(std::max<size_t>(bodies.size(), 1));
        for (const auto& body : bodies)
        {
            loss.body = body;
            m_lossTrace(loss);
        }
    });
    auto noteAnswer = ToCallback([this](Ptr<const Mpdu> mpdu) {
        Mac48Address receiver = mpdu->GetHeader().GetAddr1();
        auto silence = m_silences.extract(receiver);
        m_acknowledgedTrace(receiver, silence ? silence.mapped().repeats + 1 : 1);
    });
    mac->TraceConnectWithoutContext("DroppedMpdu", noteDrop);
    mac->TraceConnectWithoutContext("AckedMpdu", noteAnswer);
    mac->TraceConnectWithoutContext("NAckedMpdu", noteAnswer);
    if (IsOcbMac(*mac)) // which does not connect its frame exchanges to those trace sources
    {
        mac->GetFrameExchangeManager()->SetDroppedMpduCallback(noteDrop);
        mac->GetFrameExchangeManager()->SetAckedMpduCallback(noteAnswer);
    }
    if (!DynamicCast<RateManager>(manager))
    {
        manager->TraceConnectWithoutContext("MacTxRtsFailed",
                                            MakeCallback(&WifiWatch::NoteUnansweredRts, this));
    }
    m_hasBlockAcks = bool(device->GetHtConfiguration());
    manager->TraceConnectWithoutContext("MacTxDataFailed",
                                        MakeCallback(&WifiWatch::NoteUnansweredFrame, this));
}

void
WifiWatch::NoteSwitch(bool isOn) const
{
    m_switchTrace(isOn);
}

uint32_t
WifiWatch::GetQueueLength() const
{
    return m_queues->GetLength();
}

void
WifiWatch::Recall(Mac48Address receiver)
{
    for (const Ptr<const Packet>& body : m_queues->TakeOut(receiver))
    {
        m_lossTrace({receiver, HC_FRAME_RECALLED, body, true});
    }
}

void
WifiWatch::WatchPower(const WifiNetDevice& device)
{
    auto note = [this](Ptr<const Packet>,
                       uint16_t,
                       WifiTxVector,
                       MpduInfo,
                       SignalNoiseDbm heard,
                       uint16_t) {
        m_lastDbm = heard.signal;
        m_lastArrival = Now();
    };
    if (!std::exchange(m_watchesPower, true))
    {
        device.GetPhy()->TraceConnectWithoutContext("MonitorSnifferRx", ToCallback(note));
    }
}

double
WifiWatch::GetPower() const
{
    return m_lastArrival == Now() ? std::pow(10, m_lastDbm / 10) : 0;
}

void
WifiWatch::NoteUnansweredRts(Mac48Address receiver)
{
    Count(receiver, m_silences[receiver].requests);
}

// An aggregate is one attempt, though each of its frames is reported.
void
WifiWatch::NoteUnansweredFrame(Mac48Address receiver)
{
    Silence& silence = m_silences[receiver];
    if (std::exchange(silence.lastFrame, Now()) == Now())
    {
        return;
    }
    silence.repeats++;
    if (m_hasBlockAcks)
    {
        silence.requests = 0;
        Count(receiver, silence.frames);
    }
}

// One more than the limit, so that a MAC that does keep it gives up first.
void
WifiWatch::Count(Mac48Address receiver, uint32_t& attempts)
{
    if (++attempts > m_retryLimit)
    {
        attempts = 0;
        m_silences[receiver].brokenUntil = Now() + m_frameLifetime;
        m_lossTrace({receiver, HC_FRAME_FAILED, nullptr, false});
    }
}

bool
WifiWatch::IsBroken(Mac48Address receiver) const
{
    auto silence = m_silences.find(receiver);
    return silence != m_silences.end() && Now() <= silence->second.brokenUntil;
}

} // namespace ns3::hopcast
