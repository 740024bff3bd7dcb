// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-device-watch.h"

#include "hopcast-interfaces.h"

#include "ns3/hopcast-assigned-numbers.h"
#include "ns3/llc-snap-header.h"
#include "ns3/wifi-net-device.h"

namespace ns3::hopcast
{

DeviceWatch::DeviceWatch(Ptr<NetDevice> device, FailureListener listener)
    : m_device(device),
      m_radio(DynamicCast<RadioDevice>(device)),
      m_listener(std::move(listener))
{
    if (m_radio)
    {
        m_connections.Add(m_radio, "LinkFailure", MakeCallback(&DeviceWatch::NoteFailure, this));
    }
    if (auto wifi = DynamicCast<WifiNetDevice>(device))
    {
        m_wifi = WifiWatch::Of(wifi);
        m_wifi->WatchPower(*wifi);
        m_connections.Add(m_wifi, "Loss", MakeCallback(&DeviceWatch::NoteWifiLoss, this));
    }
}

void
DeviceWatch::FollowInterface(bool isUp) const
{
    if (m_radio)
    {
        m_radio->FollowInterface(isUp);
    }
    else if (IsAdHocRadio(m_device))
    {
        WifiWatch::FollowInterface(DynamicCast<WifiNetDevice>(m_device), isUp);
    }
}

uint32_t
DeviceWatch::GetQueueLength() const
{
    return m_radio ? m_radio->GetQueueLength() : m_wifi ? m_wifi->GetQueueLength() : 0;
}

double
DeviceWatch::GetPower() const
{
    return m_radio ? m_radio->GetPower() : m_wifi ? m_wifi->GetPower() : 0;
}

void
DeviceWatch::NoteWifiLoss(const WifiLoss& loss)
{
    if (loss.fate != HC_FRAME_FAILED)
    {
        return;
    }
    Ptr<Packet> payload = loss.body && loss.isWhole ? loss.body->Copy() : nullptr;
    LlcSnapHeader llc;
    NoteFailure(loss.receiver, payload, payload && payload->RemoveHeader(llc) ? llc.GetType() : 0);
}

void
DeviceWatch::NoteFailure(Mac48Address receiver, Ptr<const Packet> payload, uint16_t protocol)
{
    m_listener(receiver, protocol == ETHER_TYPE_IPV4 ? payload : nullptr);
}

} // namespace ns3::hopcast
