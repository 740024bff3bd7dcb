// SPDX-License-Identifier: GPL-2.0-only
/* Nodes in subnets of equal size, which LANMAR and DFR take for their groups. */
#ifndef HOPCAST_SUBNETS_H
#define HOPCAST_SUBNETS_H

#include "ns3/ipv4-interface-container.h"
#include "ns3/net-device-container.h"

namespace ns3::hopcast
{

/** The subnet of a node, counted from 0. The first nodes are in the first, and so on. */
uint32_t GetSubnet(uint32_t node, uint32_t nodeCount, uint32_t subnetCount);

/** 24, or less where a subnet has over 254 nodes. Throws std::invalid_argument if none fits. */
uint32_t GetPrefixLength(uint32_t nodeCount, uint32_t subnetCount);

/**
 * Gives out 10.0.0.1 and up in the first subnet, 10.0.1.1 and up in the second, and so on. Every
 * interface has the mask /8, so that to ns-3's own protocols it is all one network.
 */
Ipv4InterfaceContainer AssignSubnets(const NetDeviceContainer& devices, uint32_t subnetCount);

} // namespace ns3::hopcast

#endif
