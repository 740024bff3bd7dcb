/* SPDX-License-Identifier: GPL-2.0-only */
/* The cluster member table: each node's head, under the node's own sequence number. */
#ifndef HC_CGSR_MEMBERS_H
#define HC_CGSR_MEMBERS_H

#include "unicast/cgsr/state.h"

#define HC_MEMBER_ENTRY_SIZE (2 + 2 * HC_ADDRESS_SIZE)

void hc_cgsr_members_start(hc_cgsr *cgsr);

/* Adds the entries that are news, the node's own among them. */
void hc_cgsr_members_announce(hc_cgsr *cgsr, hc_bulletin *update);
/* Reads one entry. */
void hc_cgsr_members_take(hc_cgsr *cgsr, hc_reader *update);

/* HC_NO_ADDRESS if it is not known. */
hc_addr hc_cgsr_members_head(const hc_cgsr *cgsr, hc_addr node);

#endif
