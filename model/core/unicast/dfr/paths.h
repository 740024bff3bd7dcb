/* SPDX-License-Identifier: GPL-2.0-only */
/* Choices among the nodes of the scope, by their coordinates (DFR III and IV.B). */
#ifndef HC_DFR_PATHS_H
#define HC_DFR_PATHS_H

#include "unicast/dfr/bearing.h"
#include "unicast/fsr/state.h"

/* The first hop of the path whose longer link is shortest, among those to the route's second. */
hc_addr hc_min_max_next_hop(hc_fsr *fsr, const hc_shortest_route *route);

/* The route to the neighbour that is farthest in this direction. NULL if none lies that way. */
const hc_shortest_route *hc_most_forward_neighbour(hc_fsr *fsr, hc_vector direction);

/* The route to the node that a lost predecessor would have sent to. NULL if there is none. */
const hc_shortest_route *hc_virtual_destination(hc_fsr *fsr, const hc_bearing *bearing,
                                                double range_m);

#endif
