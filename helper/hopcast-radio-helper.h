// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_RADIO_HELPER_H
#define HOPCAST_RADIO_HELPER_H

#include "ns3/net-device-container.h"
#include "ns3/node-container.h"

#include <string>

namespace ns3::hopcast
{

/**
 * ns-3's 802.11b in ad hoc mode, on a channel that carries every frame exactly as far as the
 * stated range. Broadcasts go at the data rate. Setters throw std::invalid_argument.
 */
class RadioHelper
{
  public:
    void SetRange(double metres);
    double GetRange() const;
    /** 1, 2, 5.5 or 11. */
    void SetDataRate(double megabitsPerSecond);
    /** Sends RTS and CTS before each unicast frame. */
    void SetRtsCts(bool isOn);
    /** Makes Install write PREFIX-node-device.pcap for each device. */
    void EnablePcap(const std::string& prefix);

    /** Puts the nodes on a new channel. */
    NetDeviceContainer Install(const NodeContainer& nodes) const;

  private:
    double m_range{250};
    std::string m_dataMode{"DsssRate2Mbps"};
    bool m_hasRtsCts{false};
    std::string m_pcapPrefix;
};

} // namespace ns3::hopcast

#endif
