/* SPDX-License-Identifier: GPL-2.0-only */
/* Messages over link-local IPv6, for a protocol that others' daemons speak there. */
#ifndef HCD_LINK_LOCAL_H
#define HCD_LINK_LOCAL_H

#include "air.h"

#define HCD_MOST_STAND_INS 256

typedef struct hcd_stand_in {
    struct in6_addr address;
    hc_time heard;
} hcd_stand_in;

typedef struct hcd_link_local {
    hcd_air *air;
    uint16_t port;                              /* 0 if the protocol has no use for IPv6 */
    hcd_stand_in known[1 + HCD_MOST_STAND_INS]; /* by number; the first is the group */
} hcd_link_local;

void hcd_link_local_open(hcd_link_local *ip, hcd_air *air, const hc_protocol_info *protocol);
/* True for another program's message to this node or the group. Its peer is then a stand-in. */
bool hcd_link_local_read(hcd_link_local *ip, hc_time now, const hcd_frame *frame, hc_udp *message);
/* The message's peer is a stand-in. */
void hcd_link_local_send(const hcd_link_local *ip, const hc_udp *message, hc_hop to);
/* Of a stand-in. It is all zeros if there is none. */
const struct in6_addr *hcd_link_local_address(const hcd_link_local *ip, hc_addr address);

#endif
