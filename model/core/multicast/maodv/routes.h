/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef HC_MAODV_ROUTES_H
#define HC_MAODV_ROUTES_H

/* Data: on the tree (MAODV 9.1), and on its way there from a sender that is not on it. */
#include "multicast/maodv/state.h"

/* One byte marks a packet that goes by unicast towards the tree. */
#define HC_MAODV_HEADER_SIZE 1

/* A MACT without the join flag has come from this neighbour or, with HC_NO_ADDRESS, starts here. */
void hc_maodv_activate_route(hc_maodv *maodv, hc_addr from, hc_addr origin, hc_addr group);
void hc_maodv_receive_error(hc_maodv *maodv, hc_addr from, hc_addr group);
/* Breaks every tree link and route over this neighbour. */
void hc_maodv_lose_neighbour(hc_maodv *maodv, hc_addr neighbour);

/* Ends the handle, unless there is no way to send and it returns false. */
bool hc_maodv_send_own(hc_maodv *maodv, const hc_packet *packet, hc_time delay);

/* These fit hc_behaviour. */
void hc_maodv_originate(void *state, const hc_packet *packet);
void hc_maodv_receive_data(void *state, hc_addr from, const hc_packet *packet);
void hc_maodv_data_failed(void *state, hc_addr neighbour, const hc_packet *packet);

#endif
