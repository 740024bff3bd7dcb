// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_RADIO_SWITCH_H
#define HOPCAST_RADIO_SWITCH_H

#include "ns3/node.h"

#include <functional>

namespace ns3::hopcast
{

/**
 * Switches a node's WiFi and hopcast's own radios on or off. Its protocols and applications go on,
 * and are not told. WiFi stops hearing at once, and goes off when its frame exchange has ended.
 * A node whose battery is spent stays off.
 */
void SwitchRadios(Ptr<Node> node, bool isOn);

/** A test of whether the device is on, which is quick to repeat. Any other kind always is. */
std::function<bool()> MakePowerTest(Ptr<NetDevice> device);

/** That of a WiFi device in MHz, and 0 for any other. */
double GetFrequency(Ptr<NetDevice> device);

} // namespace ns3::hopcast

#endif
