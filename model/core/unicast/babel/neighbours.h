/* SPDX-License-Identifier: GPL-2.0-only */
/* The neighbour table: what Hellos and IHUs tell, and the cost of a link (3.4). */
#ifndef HC_BABEL_NEIGHBOURS_H
#define HC_BABEL_NEIGHBOURS_H

#include "unicast/babel/state.h"

void hc_babel_neighbours_start(hc_babel *babel);

/* The entry for the sender of a packet, which is made if need be. NULL without room. */
hc_babel_neighbour *hc_babel_meet(hc_babel *babel, hc_addr address);
void hc_babel_take_hello(hc_babel *babel, hc_babel_neighbour *from, const hc_babel_tlv *hello);
void hc_babel_take_ihu(hc_babel *babel, hc_babel_neighbour *from, const hc_babel_tlv *ihu);
/* What an IHU tells a neighbour of which a Multicast Hello has been heard. */
uint16_t hc_babel_rxcost(const hc_babel *babel, const hc_babel_neighbour *neighbour);
/* Runs the route selection if the cost has changed. */
void hc_babel_recompute_cost(hc_babel *babel, hc_babel_neighbour *neighbour);
/* These fit hc_behaviour. */
void hc_babel_lose(void *state, hc_addr address);
void hc_babel_control_failed(void *state, hc_addr address, hc_reader *message);

#endif
