/* SPDX-License-Identifier: GPL-2.0-only */
/* The rules that keep the kernel from the packets that the daemon handles. */
#ifndef HCD_FILTER_H
#define HCD_FILTER_H

#include "addresses.h"
#include "interface.h"
#include "nftables.h"

/* On the daemon's own packets: one for a neighbour, and one only for this host's programs. */
#define HCD_MARK_FOR_AIR 0x68630000
#define HCD_MARK_FOR_MEMBERS 0x68640000

typedef struct hcd_filter {
    const hcd_interface *interface;
    const hcd_networks *networks;
    int device;                                  /* the TUN device's index */
    const hc_protocol_info *unicast, *multicast; /* the second may be NULL */
    hcd_nft nft;
} hcd_filter;

/* The fields before `nft` must be set. It takes nothing yet. */
void hcd_filter_open(hcd_filter *filter);
void hcd_filter_close(hcd_filter *filter);
/* For the interface's present address and networks. It says why if it returns false. */
bool hcd_filter_update(hcd_filter *filter);

#endif
