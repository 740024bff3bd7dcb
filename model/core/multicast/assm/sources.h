/* SPDX-License-Identifier: GPL-2.0-only */
/* Owners, members, and the three ways for further sources to reach a group (ASSM III.D). */
#ifndef HC_ASSM_SOURCES_H
#define HC_ASSM_SOURCES_H

#include "multicast/assm/tree.h"

void hc_sources_start(hc_assm *assm);
void hc_sources_stop(hc_assm *assm);

/* A NEW_SOURCE message: by unicast at the owner, with HC_NO_ADDRESS, or else from a neighbour. */
void hc_sources_receive_news(hc_assm *assm, hc_addr from, const hc_assm_message *news);

/* These fit hc_behaviour. */
bool hc_assm_join(void *state, hc_addr group, hc_addr source);
void hc_assm_leave(void *state, hc_addr group, hc_addr source);
hc_addr hc_assm_upstream(const void *state, hc_trail *trail);
void hc_assm_originate(void *state, const hc_packet *packet);
void hc_assm_receive_tunnelled(void *state, const hc_packet *packet);

#endif
