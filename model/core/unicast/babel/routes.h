/* SPDX-License-Identifier: GPL-2.0-only */
/* Routing table maintenance (3.5). */
#ifndef HC_BABEL_ROUTES_H
#define HC_BABEL_ROUTES_H

#include "unicast/babel/state.h"

void hc_babel_routes_start(hc_babel *babel);

void hc_babel_take_update(hc_babel *babel, hc_babel_neighbour *from, const hc_babel_tlv *update);
/* Runs the selection for each prefix that has a route from this neighbour, or with NULL for all. */
void hc_babel_reselect(hc_babel *babel, const hc_babel_neighbour *neighbour);
/* Removes the routes of a neighbour whose cost is infinite already. */
void hc_babel_flush_routes(hc_babel *babel, const hc_babel_neighbour *neighbour);
/* Ends the routes that lead to this address by a Next Hop TLV of another node. */
void hc_babel_lose_next_hop(hc_babel *babel, hc_addr next_hop);

#endif
