// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_STACK_HELPER_H
#define HOPCAST_STACK_HELPER_H

#include "ns3/hopcast-protocols.h"
#include "ns3/ipv4-interface-container.h"
#include "ns3/net-device-container.h"

#include <string>
#include <vector>

namespace ns3::hopcast
{

/**
 * Installs IPv4 with a routing protocol chosen by name, gives out addresses from 10.0.0.1 on, and
 * fixes the random streams. The protocol has the defaults that Config::SetDefault gave it.
 */
class StackHelper
{
  public:
    explicit StackHelper(const std::string& protocol);

    /** The protocol under a multicast one. Throws std::invalid_argument if it cannot be. */
    void SetUnicast(const std::string& protocol);

    /** The groups that "ns3-flood" gets its static routes for. The others need not be told. */
    void SetGroups(const std::vector<Ipv4Address>& groups);

    /** By default every node gets FillArpCaches, so that no protocol pays for ARP. */
    void SetFillArp(bool isOn);

    /** Numbers the nodes in so many subnets, as AssignSubnets does. */
    void SetSubnetCount(uint32_t count);

    /** Takes one device of each node. Throws std::invalid_argument if the protocol cannot. */
    Ipv4InterfaceContainer Install(const NetDeviceContainer& devices) const;

  private:
    void InstallStack(Ptr<Node> node) const;

    const ProtocolInfo& m_protocol;
    std::string m_unicast;
    std::vector<Ipv4Address> m_groups;
    bool m_fillsArp{true};
    uint32_t m_subnetCount{1};
};

/**
 * Simulator::Destroy for a script that may run DSR. Up to ns-3.38, DSR names an obsolete trace
 * source, and aborts, if it is disposed of while its node still has a WiFi MAC.
 */
void DestroySimulation();

} // namespace ns3::hopcast

#endif
