/* SPDX-License-Identifier: GPL-2.0-only */
/* The topology that TC messages tell (9.5), and the routes that follow from it (10). */
#ifndef HC_OLSR_ROUTES_H
#define HC_OLSR_ROUTES_H

#include "unicast/olsr/state.h"

void hc_olsr_routes_start(hc_olsr *olsr);
void hc_olsr_take_tc(hc_olsr *olsr, const hc_olsr_message *message);
/* Whether any node that is reached over this symmetric neighbour could be reached without it. */
bool hc_olsr_has_way_round(hc_olsr *olsr, hc_neighbour *neighbour);

/* These fit hc_behaviour. They work the routes out if something has changed. */
hc_addr hc_olsr_next_hop(void *state, hc_addr destination);
void hc_olsr_visit_routes(const void *state, hc_route_visitor *visit, void *context);

#endif
