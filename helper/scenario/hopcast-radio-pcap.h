// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_RADIO_PCAP_H
#define HOPCAST_RADIO_PCAP_H

#include "ns3/hopcast-radio-device.h"
#include "ns3/wifi-net-device.h"

namespace ns3::hopcast
{

/**
 * Writes PREFIX-node-device.pcap, with the frames that the device sends and those meant for it.
 * They are dressed as Ethernet: a payload under its own type, and a frame of the MAC's own under
 * type 0x88b5, as its code and then its header.
 */
void EnableRadioPcap(const std::string& prefix, Ptr<RadioDevice> device);

/** The same as ns-3's own capture with radiotap headers, but no error in writing goes unseen. */
void EnableWifiPcap(const std::string& prefix, Ptr<WifiNetDevice> device);

} // namespace ns3::hopcast

#endif
