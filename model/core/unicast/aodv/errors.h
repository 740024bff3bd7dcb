/* SPDX-License-Identifier: GPL-2.0-only */
/* Broken routes, and the errors that tell of them (6.11). */
#ifndef HC_AODV_ERRORS_H
#define HC_AODV_ERRORS_H

#include "unicast/aodv/routes.h"

/* Ends every route over this neighbour. Of one that is being repaired, nobody is told yet. */
void hc_aodv_lose(void *state, hc_addr neighbour);

/* Ends the route if there is one, and tells its precursors and `also`, which may be none. */
void hc_aodv_report_unreachable(hc_aodv *aodv, hc_addr destination, hc_addr also);
/* A repair has made the route longer (6.12). */
void hc_aodv_report_detour(hc_aodv *aodv, const hc_aodv_route *route);
/* Tells the neighbours that this node has lost all its routes. */
void hc_aodv_report_restart(hc_aodv *aodv);

void hc_aodv_receive_error(hc_aodv *aodv, hc_addr from, const hc_aodv_error *error);

#endif
