/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Forwarding by position under any rule for the next hop. It has GPSR's location service, but no
 * perimeter mode for packets. Its functions that take a state are for an hc_behaviour whose state
 * begins with the router.
 */
#ifndef HC_GREEDY_ROUTER_H
#define HC_GREEDY_ROUTER_H

#include "unicast/gpsr/locations.h"
#include "unicast/greedy/candidates.h"

#define HC_ROUTER_HEADER_MAX (HC_IN_SPACE * sizeof(int32_t) + HC_WALK_MAX_SIZE)

typedef struct hc_router hc_router;

typedef struct hc_router_method {
    /* As hc_policy. */
    size_t (*choose)(hc_router *router, const hc_goal *goal, const hc_choice *choice);
    /* Optional: adds to a beacon. */
    void (*write_news)(hc_router *router, hc_writer *beacon);
    /* Optional: takes what a neighbour has added, which is a whole number of `news_size` bytes. */
    void (*take_news)(hc_router *router, const hc_known_neighbour *from, hc_reader *news);
    size_t news_size;
} hc_router_method;

struct hc_router {
    hc_gpsr_neighbours near;
    hc_locations locations;
    hc_walks walks;
    uint32_t most_candidates;
    const hc_router_method *method;
    uint16_t sequence; /* of the last beacon */
};

#define HC_ROUTER_GROUPS                                                                           \
    HC_PARAM_GROUP(hc_gpsr_neighbour_params, offsetof(hc_router, near.config)),                    \
        HC_PARAM_GROUP(hc_walk_params, offsetof(hc_router, walks)), HC_LOCATION_GROUPS(hc_router)

void hc_router_start(hc_router *router, hc_node *node, const hc_router_method *method);
void hc_router_stop(void *state);
void hc_router_originate(void *state, const hc_packet *packet);
void hc_router_receive_data(void *state, hc_addr from, const hc_packet *packet);
bool hc_router_receive_control(void *state, hc_addr from, hc_reader *message);
void hc_router_data_failed(void *state, hc_addr neighbour, const hc_packet *packet);
void hc_router_control_failed(void *state, hc_addr neighbour, hc_reader *message);
hc_addr hc_router_next_hop(void *state, hc_addr destination);
void hc_router_visit_routes(const void *state, hc_route_visitor *visit, void *context);

#endif
