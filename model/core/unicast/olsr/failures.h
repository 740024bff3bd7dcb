/* SPDX-License-Identifier: GPL-2.0-only */
/* Which failed frame means a broken link. Section 13 leaves that to the link layer. */
#ifndef HC_OLSR_FAILURES_H
#define HC_OLSR_FAILURES_H

#include "unicast/olsr/state.h"

/* A message, or a packet to be relayed, has come from this neighbour. */
void hc_olsr_hear(hc_olsr *olsr, hc_addr neighbour);
/* The node sends or relays a packet. */
void hc_olsr_note_load(hc_olsr *olsr);

/* These fit hc_behaviour. */
void hc_olsr_lose(void *state, hc_addr neighbour);
void hc_olsr_data_failed(void *state, hc_addr neighbour, const hc_packet *packet);

#endif
