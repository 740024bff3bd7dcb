/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Routes, one for each source and destination, and their maintenance (NVSP 3.2-3.3).
 *
 * No loop can form. A reply installs a route from the destination backwards and never replaces a
 * newer one, so a next hop holds a newer version, or the same version and fewer hops to go.
 */
#ifndef HC_DISCOVERY_ROUTES_H
#define HC_DISCOVERY_ROUTES_H

#include "base/rate_limit.h"
#include "base/table.h"
#include "mechanisms/discovery/messages.h"

typedef struct hc_routes_config {
    hc_time timeout;
    hc_time error_interval;
    uint32_t errors_per_second;
} hc_routes_config;

extern const hc_param_field hc_routes_params[3];

/* What becomes of the routes of which this node is the source. */
typedef struct hc_route_listener {
    void (*found)(void *owner, hc_addr destination);
    void (*broken)(void *owner, hc_addr destination);
    void (*ending)(void *owner, hc_addr destination);
} hc_route_listener;

typedef struct hc_routes {
    hc_routes_config config;
    hc_node *node;
    const hc_route_listener *listener;
    void *owner;
    hc_time reply_lifetime; /* no reply is on its way for longer */
    hc_table table;         /* by source and destination */
    hc_rate_limit error_limit;
} hc_routes;

void hc_routes_start(hc_routes *routes, hc_node *node, uint32_t table_limit, hc_time reply_lifetime,
                     const hc_route_listener *listener, void *owner);
void hc_routes_stop(hc_routes *routes);

/* At the destination: sends the reply, and a handoff after `handoff_in`, which may be HC_NEVER. */
void hc_routes_reply(hc_routes *routes, const hc_reply *reply, hc_time handoff_in);

/* Takes a reply, error or handoff, after its type. False for others and malformed messages. */
bool hc_routes_receive(hc_routes *routes, hc_addr from, uint8_t type, hc_reader *message);

/* The next hop of this node's own route, which counts as a use; or HC_NO_ADDRESS. */
hc_addr hc_routes_consult(hc_routes *routes, hc_addr destination);
/* The same for a packet, which also needs the relays to have the route still. */
hc_addr hc_routes_use(hc_routes *routes, hc_addr destination);
void hc_routes_relay(hc_routes *routes, hc_addr from, const hc_packet *packet);
void hc_routes_break_link(hc_routes *routes, hc_addr neighbour);

void hc_routes_visit(const hc_routes *routes, hc_route_visitor *visit, void *context);

#endif
