// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_WIFI_QUEUES_H
#define HOPCAST_WIFI_QUEUES_H

#include "ns3/hopcast-wifi-compat.h"
#include "ns3/wifi-net-device.h"

#include <deque>
#include <list>

namespace ns3::hopcast
{

/** The queues of a WiFi device's MAC. ns-3's releases have no common way to look into them. */
class WifiQueues
{
  public:
    /** The device must outlive this. */
    explicit WifiQueues(const WifiNetDevice& device);

    uint32_t GetLength() const;
    /** Removes the data frames for this receiver that have not been sent, and gives the bodies. */
    std::vector<Ptr<const Packet>> TakeOut(Mac48Address receiver);

  private:
    struct Queue
    {
        WifiMacQueue* own;
        std::deque<Ptr<const Mpdu>> frames; //!< oldest first; some have left it since
    };

    const WifiNetDevice& m_device;
    std::list<Queue> m_queues;
};

} // namespace ns3::hopcast

#endif
