// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_DEVICE_WATCH_H
#define HOPCAST_DEVICE_WATCH_H

#include "ns3/hopcast-connections.h"
#include "ns3/hopcast-radio-device.h"
#include "ns3/hopcast-stack.h"
#include "ns3/hopcast-wifi-watch.h"

#include <functional>

namespace ns3::hopcast
{

/** What routing learns from a device: one of hopcast's radios, WiFi, or one that tells nothing. */
class DeviceWatch
{
  public:
    /** Gets the receiver, failed or recalled, and the IPv4 packet or null. The MAC is still busy.
     */
    using Listener = std::function<void(Mac48Address, hc_frame_fate, Ptr<const Packet>)>;
    using ArrivalListener = std::function<void(Mac48Address, uint32_t tries)>;

    DeviceWatch(Ptr<NetDevice> device, Listener listener, const ArrivalListener& arrivals);

    hc_device Describe() const;
    /** Has the device give up what waits for this receiver, if it can. */
    void Recall(Mac48Address receiver) const;

    /** A radio left on would acknowledge what IP throws away, and could stay a clusterhead. */
    void FollowInterface(bool isUp) const;

    /** Null unless it is one of hopcast's. */
    const Ptr<RadioDevice>& GetRadio() const
    {
        return m_radio;
    }

    /** The frames that it has yet to send. */
    uint32_t GetQueueLength() const;
    /** Of the frame that it is passing up, in mW; 0 if it does not tell. */
    double GetPower() const;

  private:
    void NoteWifiLoss(const WifiLoss& loss);
    void Note(hc_frame_fate fate, Mac48Address to, Ptr<const Packet> payload, uint16_t protocol);

    Ptr<NetDevice> m_device;
    Ptr<RadioDevice> m_radio;
    Ptr<WifiWatch> m_wifi;
    Listener m_listener;
    Connections m_connections;
};

} // namespace ns3::hopcast

#endif
