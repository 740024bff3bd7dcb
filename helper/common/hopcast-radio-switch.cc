// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-radio-switch.h"

#include "ns3/frame-exchange-manager.h"
#include "ns3/hopcast-battery.h"
#include "ns3/hopcast-interfaces.h"
#include "ns3/hopcast-radio-device.h"
#include "ns3/hopcast-wifi-compat.h"
#include "ns3/hopcast-wifi-watch.h"
#include "ns3/simulator.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-phy.h"

namespace ns3::hopcast
{

namespace
{

constexpr double DEAFENING_DB = 1000;
/** Longer than the SIFS within an exchange, and shorter than the DIFS before the next. */
constexpr uint64_t LOOK_AGAIN_US = 20;

bool
IsDeaf(Ptr<const WifiPhy> phy)
{
    return phy->GetRxGain() < -DEAFENING_DB / 2;
}

// Switched off in mid-exchange, ns-3's WiFi keeps the frames of that exchange and fails later.
void
SwitchOffWhenQuiet(Ptr<WifiNetDevice> device, bool wasQuiet)
{
    Ptr<WifiPhy> phy = device->GetPhy();
    if (!IsDeaf(phy) || phy->IsStateOff())
    {
        return;
    }
    auto mac = DynamicCast<Mac>(device->GetMac());
    bool awaitsAnswer = mac && mac->GetFrameExchangeManager()->GetWifiTxTimer().IsRunning();
    bool isQuiet = phy->IsStateIdle() && !awaitsAnswer;
    if (isQuiet && wasQuiet)
    {
        phy->SetOffMode();
        return;
    }
    Simulator::Schedule(MicroSeconds(LOOK_AGAIN_US), SwitchOffWhenQuiet, device, isQuiet);
}

void
SwitchWifi(Ptr<WifiNetDevice> device, bool isOn)
{
    Ptr<WifiPhy> phy = device->GetPhy();
    if (isOn != IsDeaf(phy))
    {
        return;
    }
    phy->SetRxGain(phy->GetRxGain() + (isOn ? DEAFENING_DB : -DEAFENING_DB));
    isOn ? phy->ResumeFromOff() : SwitchOffWhenQuiet(device, false);
    if (auto watch = device->GetObject<WifiWatch>())
    {
        watch->NoteSwitch(isOn);
    }
}

} // namespace

void
SwitchRadios(Ptr<Node> node, bool isOn)
{
    if (isOn && Battery::IsSpent(*node))
    {
        return;
    }
    for (uint32_t i = 0; i < node->GetNDevices(); i++)
    {
        if (auto radio = DynamicCast<RadioDevice>(node->GetDevice(i)))
        {
            radio->Switch(isOn);
        }
        else if (auto wifi = DynamicCast<WifiNetDevice>(node->GetDevice(i)))
        {
            CheckHasOneMac(*wifi);
            SwitchWifi(wifi, isOn);
        }
    }
}

std::function<bool()>
MakePowerTest(Ptr<NetDevice> device)
{
    if (auto radio = DynamicCast<RadioDevice>(device))
    {
        return [radio] { return radio->IsOn(); };
    }
    if (auto wifi = DynamicCast<WifiNetDevice>(device))
    {
        return [phy = wifi->GetPhy()] { return !IsDeaf(phy) && !phy->IsStateOff(); };
    }
    return [] { return true; };
}

double
GetFrequency(Ptr<NetDevice> device)
{
    auto wifi = DynamicCast<WifiNetDevice>(device);
    return wifi ? wifi->GetPhy()->GetFrequency() : 0;
}

} // namespace ns3::hopcast
