/* SPDX-License-Identifier: GPL-2.0-only */
/* The route table (6.2). */
#ifndef HC_AODV_ROUTES_H
#define HC_AODV_ROUTES_H

#include "unicast/aodv/state.h"

/*
 * No loop can form, because a route's sequence number never falls, rises whenever the route ends,
 * and stays the same only for a route that is shorter, or cheaper where links are weighed. Its
 * deadline is its end, and then its deletion. A variant's prefers_path may take a longer route, but
 * none that is longer than the node has told others under this number.
 */
typedef struct hc_aodv_route {
    hc_entry entry;
    hc_aodv_node destination;
    hc_addr next_hop;
    uint32_t cost; /* as in messages */
    uint8_t hop_count;
    uint8_t told_hop_count; /* the least under this number, or 0; kept for prefers_path only */
    bool is_valid;
    bool has_sequence; /* there is a number at all */
    bool is_attested;  /* the destination has given that number for this route */
    /* Who must hear of a break: nobody, one neighbour, or HC_BROADCAST for several. */
    hc_addr precursor;
    hc_addr answered; /* the node from which a reply has gone this way since the last request */
} hc_aodv_route;

/* For the table's on_deadline. */
void hc_aodv_age_route(void *owner, void *entry);

static inline hc_aodv_route *hc_aodv_find(const hc_aodv *aodv, hc_addr destination)
{
    return hc_table_find(&aodv->routes, HC_KEY1(destination));
}

/* NULL unless there is a valid one. */
hc_aodv_route *hc_aodv_find_active(const hc_aodv *aodv, hc_addr destination);

/* A route as a message offers it. */
typedef struct hc_aodv_way {
    hc_addr next_hop;
    uint8_t hop_count;
    uint32_t cost;
} hc_aodv_way;

/* Adds a link to a message's cost, where links are weighed. False if it must not be used. */
bool hc_aodv_add_link(hc_aodv *aodv, hc_addr neighbour, uint32_t *cost);
/* The cost in a message at its origin. */
static inline uint32_t hc_aodv_first_cost(const hc_aodv *aodv)
{
    return aodv->weighs_links ? 1 : 0;
}

/* Takes the offer if it is better than the route that there is, and says whether it was. */
bool hc_aodv_offer(hc_aodv *aodv, hc_aodv_node destination, hc_aodv_way way, hc_time lifetime);
/* What to tell others of this route, for which a message had this hop count. */
uint8_t hc_aodv_tell(hc_aodv *aodv, hc_aodv_route *route, uint8_t hop_count);
/* A message has come from this neighbour. */
void hc_aodv_note_neighbour(hc_aodv *aodv, hc_addr neighbour);

/* It never shortens a route's life. Accepts NULL. */
void hc_aodv_extend(hc_aodv *aodv, hc_aodv_route *route, hc_time lifetime);
void hc_aodv_invalidate(hc_aodv *aodv, hc_aodv_route *route);

static inline void hc_aodv_add_precursor(hc_addr *precursor, hc_addr neighbour)
{
    if (hc_addr_is_set(neighbour))
        *precursor = hc_addr_is_none(*precursor) || hc_addr_equal(*precursor, neighbour)
                         ? neighbour
                         : HC_BROADCAST;
}

/* These fit hc_behaviour. */
hc_addr hc_aodv_use(void *state, hc_addr destination);
void hc_aodv_visit_routes(const void *state, hc_route_visitor *visit, void *context);

#endif
