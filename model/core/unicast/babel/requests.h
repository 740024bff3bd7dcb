/* SPDX-License-Identifier: GPL-2.0-only */
/* Explicit requests (3.8). */
#ifndef HC_BABEL_REQUESTS_H
#define HC_BABEL_REQUESTS_H

#include "unicast/babel/state.h"

void hc_babel_requests_start(hc_babel *babel);

void hc_babel_take_route_request(hc_babel *babel, hc_addr from, const hc_babel_tlv *request);
void hc_babel_take_seqno_request(hc_babel *babel, hc_addr from, const hc_babel_tlv *request);

/* For a destination that has had a route, and has no feasible one. */
void hc_babel_avoid_starvation(hc_babel *babel, const hc_babel_destination *destination);
/* Asks the route's neighbour for the seqno that would make it feasible. */
void hc_babel_request_feasible(hc_babel *babel, hc_babel_prefix prefix,
                               const hc_babel_route *route);
/* Ends the pending request that this selected route satisfies, and passes the reply on. */
void hc_babel_satisfy_request(hc_babel *babel, hc_babel_prefix prefix, const hc_babel_route *route);

#endif
