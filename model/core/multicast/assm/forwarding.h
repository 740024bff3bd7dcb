/* SPDX-License-Identifier: GPL-2.0-only */
/* Data on a tree (ASSM III.C), which is shared if further sources use it so (III.D). */
#ifndef HC_ASSM_FORWARDING_H
#define HC_ASSM_FORWARDING_H

#include "multicast/assm/tree.h"

/* Sends a packet down the tree, or across a shared one, from this node on. Ends the handle. */
void hc_assm_inject(hc_assm *assm, hc_addr owner, const hc_packet *packet);

void hc_assm_receive_data(void *state, hc_addr from, const hc_packet *packet);

#endif
