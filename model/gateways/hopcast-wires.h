// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_WIRES_H
#define HOPCAST_WIRES_H

#include "ns3/ipv4-static-routing.h"
#include "ns3/ipv4.h"

#include <optional>
#include <vector>

namespace ns3::hopcast
{

/** A node's interfaces that are up and have an address, but for loopback and the ad hoc one. */
class Wires
{
  public:
    Wires(Ptr<Ipv4> ipv4, std::optional<uint32_t> adHoc);

    /** Those to which this table has routes by wire. */
    std::vector<std::pair<Ipv4Address, Ipv4Mask>> FindNetworks(
        const Ipv4StaticRouting& table) const;
    /** An address of this node's: on a link that it shares with the other, if there is one. */
    std::optional<Ipv4Address> FindAddressFor(const Wires& other) const;
    /** Replaces the node's static route to a host. False if it shares no link with the gateway. */
    bool SetHostRoute(Ipv4Address host, Ipv4Address gateway) const;

  private:
    bool Has(uint32_t interface) const;
    std::optional<uint32_t> FindLinkWith(Ipv4Address address) const;

    Ptr<Ipv4> m_ipv4;
    std::optional<uint32_t> m_adHoc;
};

} // namespace ns3::hopcast

#endif
