// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_ASSIGNED_NUMBERS_H
#define HOPCAST_ASSIGNED_NUMBERS_H

#include <cstdint>

namespace ns3::hopcast
{

/** Their names in ns-3 differ between its releases. */
constexpr uint16_t ETHER_TYPE_IPV4 = 0x0800;
constexpr uint16_t ETHER_TYPE_ARP = 0x0806;
constexpr uint16_t ETHER_TYPE_IPV6 = 0x86dd;
/** A jammer's: the second of the two that IEEE 802 sets aside for experiments. */
constexpr uint16_t ETHER_TYPE_JUNK = 0x88b6;
constexpr uint8_t IP_PROTOCOL_ICMP = 1;
constexpr uint8_t IP_PROTOCOL_TCP = 6;
constexpr uint8_t IP_PROTOCOL_UDP = 17;
constexpr uint8_t IP_PROTOCOL_DSR = 48;
constexpr uint8_t IP_PROTOCOL_NONE = 59;
/** The first byte of an IPv4 header without options. */
constexpr uint8_t PLAIN_IPV4 = 0x45;

} // namespace ns3::hopcast

#endif
