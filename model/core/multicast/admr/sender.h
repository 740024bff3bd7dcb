/* SPDX-License-Identifier: GPL-2.0-only */
/* The source's side: floods, keep-alives, answers, and the fall-back to flooding. */
#ifndef HC_ADMR_SENDER_H
#define HC_ADMR_SENDER_H

#include "multicast/admr/state.h"

void hc_admr_senders_start(hc_admr *admr);
void hc_admr_senders_stop(hc_admr *admr);

/* Fits hc_behaviour. */
void hc_admr_originate(void *state, const hc_packet *packet);

bool hc_admr_is_sender(const hc_admr *admr, hc_addr group);
/* A neighbour has been heard to pass on, or acknowledge, a packet that it had from this source. */
void hc_admr_sender_confirm(hc_admr *admr, hc_addr group);
/* A join, solicitation or Reconnect has reached its source. */
void hc_admr_sender_receive(hc_admr *admr, const hc_admr_message *message);

#endif
