/* SPDX-License-Identifier: GPL-2.0-only */
/* Group packets: over every link of the tree and, from outside it, hop by hop towards the core. */
#ifndef HC_CBT_DATA_H
#define HC_CBT_DATA_H

#include "multicast/cbt/state.h"

/* A byte of flags, and the core. */
#define HC_CBT_HEADER_SIZE (1 + HC_ADDRESS_SIZE)

void hc_cbt_data_start(hc_cbt *cbt);

/* Gives a child the packets of the last ReplayTime. */
void hc_cbt_replay(hc_cbt *cbt, hc_addr group, hc_addr child);

/* These fit hc_behaviour. */
void hc_cbt_originate(void *state, const hc_packet *packet);
void hc_cbt_receive_data(void *state, hc_addr from, const hc_packet *packet);
void hc_cbt_data_failed(void *state, hc_addr neighbour, const hc_packet *packet);

/* Where this node last sent a packet of the group that was off the tree, or HC_NO_ADDRESS. */
hc_addr hc_cbt_last_way(const hc_cbt *cbt, hc_addr group);

#endif
