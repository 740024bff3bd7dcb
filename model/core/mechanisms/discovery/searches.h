/* SPDX-License-Identifier: GPL-2.0-only */
/* The source's side of flooded discovery: it asks again and again, each time waiting longer. */
#ifndef HC_DISCOVERY_SEARCHES_H
#define HC_DISCOVERY_SEARCHES_H

#include "mechanisms/discovery/flood.h"
#include "mechanisms/discovery/routes.h"
#include "mechanisms/discovery/waiting.h"

typedef struct hc_search_config {
    hc_time first_timeout;
    hc_time max_timeout;
} hc_search_config;

extern const hc_param_field hc_search_params[2];

/* The wait that follows one in vain. */
hc_time hc_search_next_timeout(const hc_search_config *config, hc_time last);

typedef struct hc_searches {
    hc_search_config config;
    hc_waiting waiting;
    hc_node *node;
    hc_flood *flood;
    hc_routes *routes;
} hc_searches;

/* Its owner is an hc_searches. */
extern const hc_route_listener hc_searches_listener;

void hc_searches_start(hc_searches *searches, hc_flood *flood, hc_routes *routes);

#endif
