/* SPDX-License-Identifier: GPL-2.0-only */
/* The source's side: one search for each destination, however many packets wait for it. */
#ifndef HC_DISCOVERY_SEARCHES_H
#define HC_DISCOVERY_SEARCHES_H

#include "base/send_buffer.h"
#include "mechanisms/discovery/flood.h"
#include "mechanisms/discovery/routes.h"

typedef struct hc_search_config {
    hc_time first_timeout;
    hc_time max_timeout;
    hc_time release_interval;
} hc_search_config;

extern const hc_param_field hc_search_params[2];
extern const hc_param_field hc_release_params[1];

/* The wait that follows one in vain. */
hc_time hc_search_next_timeout(const hc_search_config *config, hc_time last);

typedef struct hc_searches {
    hc_search_config config;
    hc_send_buffer_config buffer_config;
    hc_node *node;
    hc_flood *flood;
    hc_routes *routes;
    hc_table table; /* by destination */
} hc_searches;

/* Its owner is an hc_searches. */
extern const hc_route_listener hc_searches_listener;

void hc_searches_start(hc_searches *searches, hc_flood *flood, hc_routes *routes);
void hc_searches_stop(hc_searches *searches);

/* Sends one of this node's own packets, now or when there is a route. */
void hc_searches_send(hc_searches *searches, const hc_packet *packet);

#endif
