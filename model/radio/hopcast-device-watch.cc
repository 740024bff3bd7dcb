// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-device-watch.h"

#include "hopcast-interfaces.h"

#include "ns3/hopcast-assigned-numbers.h"
#include "ns3/hopcast-compat.h"
#include "ns3/llc-snap-header.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-remote-station-manager.h"

namespace ns3::hopcast
{

DeviceWatch::DeviceWatch(Ptr<NetDevice> device, Listener listener, const ArrivalListener& arrivals)
    : m_device(device),
      m_radio(DynamicCast<RadioDevice>(device)),
      m_listener(std::move(listener))
{
    auto noteArrival =
        ToCallback([arrivals](Mac48Address to, uint32_t tries) { arrivals(to, tries); });
    auto noteAs = [this](hc_frame_fate fate) {
        return ToCallback([this, fate](Mac48Address to, Ptr<const Packet> payload, uint16_t type) {
            Note(fate, to, payload, type);
        });
    };
    if (m_radio)
    {
        m_connections.Add(m_radio, "LinkFailure", noteAs(HC_FRAME_FAILED));
        m_connections.Add(m_radio, "Recall", noteAs(HC_FRAME_RECALLED));
        m_connections.Add(m_radio, "Acknowledged", noteArrival);
    }
    if (auto wifi = DynamicCast<WifiNetDevice>(device))
    {
        m_wifi = WifiWatch::Of(wifi);
        m_wifi->WatchPower(*wifi);
        m_connections.Add(m_wifi, "Loss", MakeCallback(&DeviceWatch::NoteWifiLoss, this));
        m_connections.Add(m_wifi, "Acknowledged", noteArrival);
    }
}

// A rate manager without a DataMode chooses its rates, and so may send data at any.
hc_device
DeviceWatch::Describe() const
{
    if (m_radio)
    {
        return m_radio->Describe();
    }
    bool hidesUnicasts = false;
    if (auto wifi = DynamicCast<WifiNetDevice>(m_device))
    {
        Ptr<WifiRemoteStationManager> manager = wifi->GetRemoteStationManager();
        WifiModeValue data;
        hidesUnicasts = !manager->GetAttributeFailSafe("DataMode", data) ||
                        !(data.Get() == manager->GetNonUnicastMode());
    }
    return {!IsAdHocRadio(m_device), hidesUnicasts, false};
}

void
DeviceWatch::Recall(Mac48Address receiver) const
{
    if (m_radio)
    {
        m_radio->Recall(receiver);
    }
    else if (m_wifi)
    {
        m_wifi->Recall(receiver);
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
    if (loss.fate != HC_FRAME_FAILED && loss.fate != HC_FRAME_RECALLED)
    {
        return;
    }
    Ptr<Packet> payload = loss.body && loss.isWhole ? loss.body->Copy() : nullptr;
    LlcSnapHeader llc;
    uint16_t protocol = payload && payload->RemoveHeader(llc) ? llc.GetType() : 0;
    Note(loss.fate, loss.receiver, payload, protocol);
}

void
DeviceWatch::Note(hc_frame_fate fate, Mac48Address to, Ptr<const Packet> payload, uint16_t protocol)
{
    m_listener(to, fate, protocol == ETHER_TYPE_IPV4 ? payload : nullptr);
}

} // namespace ns3::hopcast
