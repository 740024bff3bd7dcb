// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_FLOW_MONITOR_H
#define HOPCAST_FLOW_MONITOR_H

#include "ns3/ipv4-header.h"
#include "ns3/packet.h"

namespace ns3::hopcast
{

/*
 * FlowMonitor counts a loss for each drop that IP reports, and another for each packet of which it
 * has had no news for a while. These keep it from counting one packet as lost twice.
 */

/** Notes the time on a packet that FlowMonitor follows, as a stack takes it. */
void StampForFlowMonitor(const Packet& payload);
/** The packet has failed on a link, so another copy may have arrived and be counted. */
void MarkAsCopyForFlowMonitor(const Packet& packet);
/** Hides a dropped packet from FlowMonitor if that has counted it, or may yet see it arrive. */
void HideFromFlowMonitor(Packet& payload, const Ipv4Header& header, bool mayHaveArrived);

} // namespace ns3::hopcast

#endif
