// SPDX-License-Identifier: GPL-2.0-only
/*
 * What ns-3 keeps private and has no accessor for. Only the bypass needs it. Where these members do
 * not compile, the build defines HOPCAST_WITHOUT_INTERNALS, and all packets go through IP.
 */
#ifndef HOPCAST_INTERNALS_H
#define HOPCAST_INTERNALS_H

#include "ns3/ipv4-l3-protocol.h"
#include "ns3/node.h"

namespace ns3
{
class TrafficControlLayer;
} // namespace ns3

namespace ns3::hopcast::internals
{

/**
 * Whether nothing would miss the device's packets on their way up: no trace's sink, raw socket or
 * duplicate detection of IP's, and no handler but the stack's and IP's own.
 */
bool CanSkipInput(const Ipv4L3Protocol& ipv4,
                  const Node& node,
                  const TrafficControlLayer& layer,
                  const NetDevice& device);
/** The same for the way down. */
bool CanSkipOutput(const Ipv4L3Protocol& ipv4);

/**
 * The identification that IP would give its next packet of this kind. It counts as used.
 * Only where CanSkipOutput.
 */
uint16_t TakeIdentification(Ipv4L3Protocol& ipv4, const Ipv4Header& header);

} // namespace ns3::hopcast::internals

#endif
