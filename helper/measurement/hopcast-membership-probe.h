// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_MEMBERSHIP_PROBE_H
#define HOPCAST_MEMBERSHIP_PROBE_H

#include "ns3/hopcast-connections.h"
#include "ns3/hopcast-measured-run.h"

namespace ns3::hopcast
{

/** Watches one node's joins and leaves. */
class MembershipProbe
{
  public:
    MembershipProbe(MeasuredRun& run, uint32_t index);

  private:
    void NoteJoin(Ipv4Address group, Ipv4Address source);
    void NoteLeave(Ipv4Address group, Ipv4Address source);

    MeasuredRun& m_run;
    uint32_t m_index;
    Ptr<Membership> m_membership;
    Connections m_connections;
};

} // namespace ns3::hopcast

#endif
