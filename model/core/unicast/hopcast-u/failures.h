/* SPDX-License-Identifier: GPL-2.0-only */
/* When the link layer gives up, a node tells collisions from a neighbour that has gone. */
#ifndef HC_HOPCAST_U_FAILURES_H
#define HC_HOPCAST_U_FAILURES_H

#include "unicast/hopcast-u/state.h"

void hc_u_failures_start(hc_u *u);

/* These fit hc_behaviour. */
void hc_u_hear(void *state, hc_addr neighbour);
void hc_u_data_failed(void *state, hc_addr neighbour, const hc_packet *packet);
void hc_u_lose_link(void *state, hc_addr neighbour);
void hc_u_control_failed(void *state, hc_addr neighbour, hc_reader *message);

/* As in hc_watchdog_method. */
void hc_u_avoid(void *state, hc_addr relay);
void hc_u_resend_missed(void *state, hc_addr neighbour, const hc_packet *packet);

#endif
