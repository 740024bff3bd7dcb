/* SPDX-License-Identifier: GPL-2.0-only */
/* Requests and replies (6.3 to 6.8), and Hellos (6.9). */
#ifndef HC_AODV_DISCOVERY_H
#define HC_AODV_DISCOVERY_H

#include "unicast/aodv/state.h"

/* Its owner is an hc_aodv. */
extern const hc_search_method hc_aodv_search_method;

void hc_aodv_receive_request(hc_aodv *aodv, hc_addr from, hc_aodv_request request);
void hc_aodv_receive_reply(hc_aodv *aodv, hc_addr from, hc_aodv_reply reply);
void hc_aodv_send_hello(void *state);

/* Sends the packets that wait for this destination, if there is now a route. */
void hc_aodv_settle(hc_aodv *aodv, hc_addr destination);

#endif
