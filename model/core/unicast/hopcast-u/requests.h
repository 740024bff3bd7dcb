/* SPDX-License-Identifier: GPL-2.0-only */
/* The search for a way: among the neighbours, then one hop further, then everywhere. */
#ifndef HC_HOPCAST_U_REQUESTS_H
#define HC_HOPCAST_U_REQUESTS_H

#include "unicast/hopcast-u/state.h"

void hc_u_requests_start(hc_u *u);

/* It fits hc_search_method. */
bool hc_u_ask(void *owner, hc_search *search, bool is_first);
void hc_u_receive_request(hc_u *u, hc_addr from, const hc_u_message *heard);
void hc_u_receive_offer(hc_u *u, hc_addr from, const hc_u_message *message);

#endif
