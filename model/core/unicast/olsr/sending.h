/* SPDX-License-Identifier: GPL-2.0-only */
/* HELLO and TC messages, and the packets that carry them and relayed ones (3.4, 6.2, 9.3). */
#ifndef HC_OLSR_SENDING_H
#define HC_OLSR_SENDING_H

#include "unicast/olsr/state.h"

void hc_olsr_sending_start(hc_olsr *olsr);
void hc_olsr_sending_stop(hc_olsr *olsr);

/* After a jitter, or with the next packet if that is sooner. */
void hc_olsr_relay(hc_olsr *olsr, hc_olsr_message message);
/* Brings the next message forward, but not to within a quarter of its interval of the last. */
void hc_olsr_hasten(hc_olsr *olsr, hc_olsr_periodic *periodic, hc_time interval);
/* Where links are weighed: advertises soon any that has come into use or dropped out. */
void hc_olsr_note_costs(hc_olsr *olsr);

#endif
