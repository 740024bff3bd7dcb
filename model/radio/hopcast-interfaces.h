// SPDX-License-Identifier: GPL-2.0-only
/* Which of a node's interfaces are ad hoc radios, and what their devices can do. */
#ifndef HOPCAST_INTERFACES_H
#define HOPCAST_INTERFACES_H

#include "ns3/ipv4.h"

#include <optional>
#include <vector>

namespace ns3::hopcast
{

/** Aborts for a WiFi device that has several MACs. */
void CheckHasOneMac(const NetDevice& device);

/** Whether it is one of hopcast's radios, or WiFi without an access point. They report failures. */
bool IsAdHocRadio(Ptr<NetDevice> device);

/** The interfaces with an ad hoc radio or, if there is none, those on a shared medium. */
std::vector<uint32_t> FindAdHocInterfaces(Ptr<Ipv4> ipv4);

/** The only one of those. Aborts if there are two. */
std::optional<uint32_t> FindAdHocInterface(Ptr<Ipv4> ipv4);

} // namespace ns3::hopcast

#endif
