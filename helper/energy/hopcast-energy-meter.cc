// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-energy-meter.h"

#include "ns3/hopcast-compat.h"
#include "ns3/hopcast-radio-switch.h"
#include "ns3/hopcast-require.h"
#include "ns3/hopcast-wifi-watch.h"
#include "ns3/wifi-phy-state-helper.h"
#include "ns3/wifi-phy.h"

#include <memory>

namespace ns3::hopcast
{

namespace
{

void
RefuseRest(bool isResting)
{
    NS_ABORT_MSG_IF(isResting,
                    "A battery cannot follow a WiFi radio that sleeps, or that is switched off "
                    "other than by SwitchRadios.");
}

} // namespace

void
EnergyMeter::Stopwatch::Switch(bool isOn)
{
    m_before += Now() - m_onSince.value_or(Now());
    m_onSince = isOn ? std::optional(Now()) : std::nullopt;
}

bool
EnergyMeter::Stopwatch::IsOn() const
{
    return m_onSince.has_value();
}

double
EnergyMeter::Stopwatch::GetSeconds() const
{
    return (m_before + Now() - m_onSince.value_or(Now())).GetSeconds();
}

EnergyMeter::EnergyMeter(const Node& node, const PowerDraw& draw)
    : m_draw(draw)
{
    for (uint32_t i = 0; i < node.GetNDevices(); i++)
    {
        if (auto radio = DynamicCast<RadioDevice>(node.GetDevice(i)))
        {
            Watch(radio);
        }
        else if (auto wifi = DynamicCast<WifiNetDevice>(node.GetDevice(i)))
        {
            Watch(wifi);
        }
    }
    require::That(!m_radios.empty(),
                  "node " + std::to_string(node.GetId()) +
                      " has no radio to draw on a battery; install its radio first");
}

EnergyMeter::Radio&
EnergyMeter::Add(Ptr<NetDevice> device, Ptr<Object> switchSource)
{
    Radio& radio = m_radios.emplace_back();
    NoteSwitch(radio, MakePowerTest(device)());
    auto noteSwitch = [this, &radio](bool isOn) { NoteSwitch(radio, isOn); };
    m_connections.Add(switchSource, "Switch", ToCallback(noteSwitch));
    return radio;
}

void
EnergyMeter::Watch(Ptr<RadioDevice> device)
{
    Radio& radio = Add(device, device);
    radio.getReceivingTime = [device, before = device->GetReceivingTime()] {
        return device->GetReceivingTime() - before;
    };
    auto noteSending = [&radio](const Airing& airing) { radio.sending += airing.duration; };
    m_connections.Add(device, "PhyTx", ToCallback(noteSending));
}

// WiFi's state RX leaves out the preamble, so receiving is counted as the measurement counts it.
void
EnergyMeter::Watch(Ptr<WifiNetDevice> device)
{
    Radio& radio = Add(device, WifiWatch::Of(device));
    Ptr<WifiPhy> phy = device->GetPhy();
    auto received = std::make_shared<Time>();
    radio.getReceivingTime = [&radio, phy, received] {
        RefuseRest(radio.on.IsOn() && (phy->IsStateSleep() || phy->IsStateOff()));
        return *received;
    };
    auto noteReceiving = [received](WifiTxVector vector, Time payload) {
        *received += WifiPhy::CalculatePhyPreambleAndHeaderDuration(vector) + payload;
    };
    auto noteState = [&radio](Time, Time duration, WifiPhyState state) {
        RefuseRest(radio.on.IsOn() && (state == WifiPhyState::SLEEP || state == WifiPhyState::OFF));
        radio.sending += state == WifiPhyState::TX ? duration : Time();
    };
    m_connections.Add(phy, "PhyRxPayloadBegin", ToCallback(noteReceiving));
    m_connections.Add(phy->GetState(), "State", ToCallback(noteState));
}

void
EnergyMeter::NoteSwitch(Radio& radio, bool isOn)
{
    radio.on.Switch(isOn);
    auto isAnyOn = [](const Radio& each) { return each.on.IsOn(); };
    m_present.Switch(std::any_of(m_radios.begin(), m_radios.end(), isAnyOn));
}

double
EnergyMeter::GetJoules() const
{
    double joules = m_draw.constant * m_present.GetSeconds();
    for (const Radio& radio : m_radios)
    {
        joules += m_draw.idle * radio.on.GetSeconds() +
                  (m_draw.sending - m_draw.idle) * radio.sending.GetSeconds() +
                  (m_draw.receiving - m_draw.idle) * radio.getReceivingTime().GetSeconds();
    }
    return joules;
}

double
EnergyMeter::GetIdleWatts() const
{
    double watts = m_present.IsOn() ? m_draw.constant : 0;
    for (const Radio& radio : m_radios)
    {
        watts += radio.on.IsOn() ? m_draw.idle : 0;
    }
    return watts;
}

double
EnergyMeter::GetPeakWatts() const
{
    double ofOneRadio = std::max({m_draw.sending, m_draw.receiving, m_draw.idle});
    return m_draw.constant + ofOneRadio * static_cast<double>(m_radios.size());
}

} // namespace ns3::hopcast
