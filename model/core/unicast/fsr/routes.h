/* SPDX-License-Identifier: GPL-2.0-only */
/* Shortest paths through the topology table (FSR 7.5), worked out when they are asked for. */
#ifndef HC_FSR_ROUTES_H
#define HC_FSR_ROUTES_H

#include "unicast/fsr/state.h"

/* NULL if there is none. A route lasts until the node's next event. */
const hc_shortest_route *hc_fsr_find_route(hc_fsr *fsr, hc_addr destination);
/* The head of the list of all routes. */
const hc_shortest_route *hc_fsr_nearest_route(hc_fsr *fsr);

void hc_fsr_visit_routes(const hc_fsr *fsr, hc_route_visitor *visit, void *context);

#endif
