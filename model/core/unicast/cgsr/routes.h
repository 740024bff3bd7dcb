/* SPDX-License-Identifier: GPL-2.0-only */
/* The routing table: a destination-sequenced distance vector, sent whole at each update. */
#ifndef HC_CGSR_ROUTES_H
#define HC_CGSR_ROUTES_H

#include "unicast/cgsr/state.h"

#define HC_ROUTE_ENTRY_SIZE (3 + HC_ADDRESS_SIZE)

void hc_cgsr_routes_start(hc_cgsr *cgsr);

void hc_cgsr_routes_announce(hc_cgsr *cgsr, hc_bulletin *update);
/* Reads one entry. Over a link that routes may not use, it only takes news of losses. */
void hc_cgsr_routes_take(hc_cgsr *cgsr, hc_addr from, bool is_usable, hc_reader *update);
void hc_cgsr_routes_lose(hc_cgsr *cgsr, hc_addr neighbour);

/* Its next hop is HC_NO_ADDRESS if there is none. */
hc_route hc_cgsr_routes_find(const hc_cgsr *cgsr, hc_addr destination);

#endif
