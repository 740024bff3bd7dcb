/* SPDX-License-Identifier: GPL-2.0-only */
/* The groups that this host's programs have joined on the ad hoc interface. */
#ifndef HCD_GROUPS_H
#define HCD_GROUPS_H

#include "interface.h"

#define HCD_MOST_MEMBERSHIPS 1024

typedef struct hcd_membership {
    hc_addr group;
    hc_addr source; /* HC_NO_ADDRESS for any */
} hcd_membership;

typedef struct hcd_memberships {
    hcd_membership each[HCD_MOST_MEMBERSHIPS];
    size_t count;
} hcd_memberships;

/* Asks the kernel. False if it does not tell. */
bool hcd_memberships_read(hcd_memberships *memberships, const hcd_interface *interface);
bool hcd_memberships_have(const hcd_memberships *memberships, hcd_membership wanted);

#endif
