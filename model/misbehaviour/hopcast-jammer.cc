// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-jammer.h"

#include "ns3/boolean.h"
#include "ns3/hopcast-assigned-numbers.h"
#include "ns3/hopcast-radio-device.h"
#include "ns3/hopcast-wifi-watch.h"
#include "ns3/pointer.h"
#include "ns3/simulator.h"
#include "ns3/txop.h"
#include "ns3/wifi-mac.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-phy.h"

namespace ns3::hopcast
{

bool
Jammer::IsJamming() const
{
    return IsActive();
}

void
Jammer::Send(const Frame& frame)
{
    if (IsOthersData(frame))
    {
        Drop(frame);
    }
}

void
FastJammer::Switch(bool isOn)
{
    m_end = m_conduct.burstPeriod > m_conduct.burst ? Now() + m_conduct.burst : Time::Max();
    isOn ? Jam() : m_next.Cancel();
}

void
FastJammer::Jam()
{
    constexpr int64_t PIECE_MS = 5;
    auto radio = StaticCast<RadioDevice>(m_gate->GetInterface()->GetDevice());
    m_next = Simulator::Schedule(radio->SendNoise(Min(MilliSeconds(PIECE_MS), m_end - Now())),
                                 &FastJammer::Jam,
                                 this);
}

Ptr<WifiNetDevice>
WifiJammer::GetDevice() const
{
    return StaticCast<WifiNetDevice>(m_gate->GetInterface()->GetDevice());
}

void
WifiJammer::Switch(bool isOn)
{
    constexpr Manners RUDE{0, 0, 1, 1000};
    m_usual = Exchange(isOn ? RUDE : m_usual);
    m_next.Cancel();
    isOn ? FillQueue() : EmptyQueue();
}

// No frame can be taken back while another is on the air.
void
WifiJammer::EmptyQueue()
{
    Ptr<WifiPhy> phy = GetDevice()->GetPhy();
    if (phy->IsStateTx())
    {
        m_next = Simulator::Schedule(phy->GetDelayUntilIdle() + NanoSeconds(1),
                                     &WifiJammer::EmptyQueue,
                                     this);
        return;
    }
    WifiWatch::Of(GetDevice())->Recall(Mac48Address::GetBroadcast());
}

WifiJammer::Manners
WifiJammer::Exchange(const Manners& manners) const
{
    Ptr<WifiMac> mac = GetDevice()->GetMac();
    Ptr<WifiPhy> phy = GetDevice()->GetPhy();
    BooleanValue hasQos;
    mac->GetAttribute("QosSupported", hasQos);
    PointerValue pointer;
    mac->GetAttribute(hasQos.Get() ? "BE_Txop" : "Txop", pointer);
    Ptr<Txop> txop = pointer.Get<Txop>();
    Manners former{txop->GetMinCw(), txop->GetMaxCw(), txop->GetAifsn(), phy->GetRxSensitivity()};
    txop->SetMinCw(manners.leastWindow);
    txop->SetMaxCw(manners.mostWindow);
    txop->SetAifsn(manners.slotsToWait);
    phy->SetRxSensitivity(manners.sensitivityDbm);
    return former;
}

// The frames that wait last longer than the interval, also at the highest rate of broadcasts.
void
WifiJammer::FillQueue()
{
    constexpr uint32_t FRAMES = 3;
    constexpr int64_t INTERVAL_US = 400;
    Ptr<WifiNetDevice> device = GetDevice();
    for (uint32_t count = WifiWatch::Of(device)->GetQueueLength(); count < FRAMES; count++)
    {
        device->Send(Create<Packet>(device->GetMtu()), device->GetBroadcast(), ETHER_TYPE_JUNK);
    }
    m_next = Simulator::Schedule(MicroSeconds(INTERVAL_US), &WifiJammer::FillQueue, this);
}

} // namespace ns3::hopcast
