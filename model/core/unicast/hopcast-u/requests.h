/* SPDX-License-Identifier: GPL-2.0-only */
/* How requests for a way spread, and how offers come back. */
#ifndef HC_HOPCAST_U_REQUESTS_H
#define HC_HOPCAST_U_REQUESTS_H

#include "unicast/hopcast-u/state.h"

void hc_u_requests_start(hc_u *u);

/* Of this node's own. It sets the type, the origin and the serial number. */
void hc_u_send_request(hc_u *u, hc_u_message message);
void hc_u_receive_request(hc_u *u, hc_addr from, const hc_u_message *heard);
void hc_u_receive_offer(hc_u *u, hc_addr from, const hc_u_message *message);
/* Sends an offer anew on which the radio has given up. False if it has done so too often. */
bool hc_u_offer_again(hc_u *u, const hc_u_message *failed);

#endif
