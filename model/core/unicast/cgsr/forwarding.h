/* SPDX-License-Identifier: GPL-2.0-only */
/* From a destination to its head to a next hop, and paths that are reserved (CGSR III). */
#ifndef HC_CGSR_FORWARDING_H
#define HC_CGSR_FORWARDING_H

#include "unicast/cgsr/state.h"

void hc_cgsr_forwarding_start(hc_cgsr *cgsr);

/* Whether routes may lead over the link to this neighbour. */
bool hc_cgsr_may_use(const hc_cgsr *cgsr, const hc_cluster_neighbour *neighbour);

hc_addr hc_cgsr_find_next_hop(void *state, const hc_packet *packet);

/* These two fit hc_behaviour. */
void hc_cgsr_receive_data(void *state, hc_addr from, const hc_packet *packet);
void hc_cgsr_visit_routes(const void *state, hc_route_visitor *visit, void *context);

#endif
