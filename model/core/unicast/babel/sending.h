/* SPDX-License-Identifier: GPL-2.0-only */
/* Jitter, aggregation and pacing (3.1). A receiver is a neighbour, or HC_BROADCAST for all. */
#ifndef HC_BABEL_SENDING_H
#define HC_BABEL_SENDING_H

#include "unicast/babel/state.h"

void hc_babel_sending_start(hc_babel *babel);
void hc_babel_sending_stop(hc_babel *babel);

/* A random wait within the urgent timeout. */
hc_time hc_babel_urgent_delay(hc_babel *babel, hc_addr to);
/* Sends the TLV as an urgent one, with all others that gather for that receiver meanwhile. */
void hc_babel_send(hc_babel *babel, hc_addr to, const hc_babel_tlv *tlv);
/* Sends what has gathered now. */
void hc_babel_flush(hc_babel *babel, hc_addr to);

#endif
