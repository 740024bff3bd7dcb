// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-subnets.h"

#include "ns3/ipv4-address-helper.h"

#include <map>
#include <stdexcept>

namespace ns3::hopcast
{

namespace
{

constexpr uint32_t ADDRESS_BITS = 32;
constexpr uint32_t NETWORK_BITS = 8;
constexpr uint32_t FEWEST_HOST_BITS = 8;

} // namespace

uint32_t
GetSubnet(uint32_t node, uint32_t nodeCount, uint32_t subnetCount)
{
    return uint64_t{node} * subnetCount / nodeCount;
}

uint32_t
GetPrefixLength(uint32_t nodeCount, uint32_t subnetCount)
{
    if (subnetCount == 0 || subnetCount > std::max(nodeCount, 1U))
    {
        throw std::invalid_argument("allowed: from one subnet to one for each node");
    }
    uint64_t largest = (uint64_t{nodeCount} + subnetCount - 1) / subnetCount;
    uint32_t hostBits = FEWEST_HOST_BITS;
    while (largest + 2 > uint64_t{1} << hostBits)
    {
        hostBits++;
    }
    if (uint64_t{subnetCount} << hostBits > uint64_t{1} << (ADDRESS_BITS - NETWORK_BITS))
    {
        throw std::invalid_argument("so many subnets do not fit into 10.0.0.0/8");
    }
    return ADDRESS_BITS - hostBits;
}

Ipv4InterfaceContainer
AssignSubnets(const NetDeviceContainer& devices, uint32_t subnetCount)
{
    uint32_t hostBits = ADDRESS_BITS - GetPrefixLength(devices.GetN(), subnetCount);
    std::map<uint32_t, NetDeviceContainer> subnets;
    for (uint32_t i = 0; i < devices.GetN(); i++)
    {
        subnets[GetSubnet(i, devices.GetN(), subnetCount)].Add(devices.Get(i));
    }
    Ipv4InterfaceContainer interfaces;
    for (const auto& [subnet, members] : subnets)
    {
        Ipv4Address first((subnet << hostBits) + 1);
        interfaces.Add(Ipv4AddressHelper("10.0.0.0", "255.0.0.0", first).Assign(members));
    }
    return interfaces;
}

} // namespace ns3::hopcast
