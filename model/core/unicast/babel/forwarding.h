/* SPDX-License-Identifier: GPL-2.0-only */
/* What the selected routes mean for data packets. These fit hc_behaviour. */
#ifndef HC_BABEL_FORWARDING_H
#define HC_BABEL_FORWARDING_H

#include "unicast/babel/state.h"

hc_addr hc_babel_next_hop(void *state, hc_addr address);
/* As an hc_next_hop_finder. It asks for a route that the node has lost. */
hc_addr hc_babel_route_packet(void *state, const hc_packet *packet);
void hc_babel_visit_routes(const void *state, hc_route_visitor *visit, void *context);

#endif
