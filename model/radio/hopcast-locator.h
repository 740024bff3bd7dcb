// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_LOCATOR_H
#define HOPCAST_LOCATOR_H

#include "ns3/hopcast-core.h"
#include "ns3/ipv4-address.h"
#include "ns3/mobility-model.h"

#include <map>

namespace ns3::hopcast
{

/** Tells one node's protocols where nodes are, as hc_host's motion and locate do. */
class Locator
{
  public:
    /** Of the node that the object is aggregated to. Without a mobility model it is at rest at 0.
     */
    hc_motion GetMotion(const Object& ofNode);
    /** False if no node with a mobility model has the address on its ad hoc interface. */
    bool Locate(Ipv4Address address, hc_vector& position);

  private:
    Ptr<MobilityModel> m_own;
    std::map<Ipv4Address, uint32_t> m_owners; //!< the ID of the node that last had each address
};

} // namespace ns3::hopcast

#endif
