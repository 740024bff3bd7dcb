/* SPDX-License-Identifier: GPL-2.0-only */
/* The routing table of a link-state protocol: a route of the fewest hops, or the least cost, to
 * each node. */
#ifndef HC_TABLE_DRIVEN_SHORTEST_H
#define HC_TABLE_DRIVEN_SHORTEST_H

#include "base/geometry.h"
#include "base/table.h"

typedef struct hc_shortest_route {
    hc_entry entry;
    uint32_t hop_count; /* 0 until the search has reached it */
    hc_addr next_hop;
    hc_addr second_hop; /* HC_NO_ADDRESS for a neighbour */
    hc_placed destination;
    struct hc_shortest_route *farther; /* the next one in the order of the search */
    double cost;                       /* only in a search by cost */
} hc_shortest_route;

typedef struct hc_shortest {
    hc_table table;             /* by destination */
    hc_shortest_route *nearest; /* the head of the list of all routes */
    hc_shortest_route **end;    /* of that list */
    bool lacks_room;            /* the last search could not store every route */
    /* In a search by cost: a binary heap of the ways that have been offered. */
    struct hc_offered_way *offers;
    size_t offer_count, offer_room;
} hc_shortest;

/*
 * Calls hc_shortest_reach for each link that leaves the destination of `over` or, with NULL, the
 * node itself. Of equal routes, the one that is reached first is taken.
 */
typedef void hc_links_beyond(void *owner, const hc_shortest_route *over);

void hc_shortest_start(hc_shortest *routes, hc_node *node, uint32_t limit);
void hc_shortest_stop(hc_shortest *routes);

/* Works out all routes anew. */
void hc_shortest_search(hc_shortest *routes, hc_links_beyond *follow_links, void *owner);

/* The same by Dijkstra's search. Here `follow_links` calls hc_shortest_offer for each link. */
void hc_shortest_search_by_cost(hc_shortest *routes, hc_links_beyond *follow_links, void *owner);
/* A link of infinite cost is left out. */
void hc_shortest_offer(hc_shortest *routes, hc_addr destination, double cost,
                       const hc_shortest_route *over);

/* NULL if there is none. */
static inline hc_shortest_route *hc_shortest_find(const hc_shortest *routes, hc_addr destination)
{
    return hc_table_find(&routes->table, HC_KEY1(destination));
}

/* For hc_shortest_reach alone. `route` is the last search's, or NULL. */
void hc_shortest_append(hc_shortest *routes, hc_shortest_route *route, hc_placed destination,
                        const hc_shortest_route *over);

/* Most links lead to a node that has been reached, so that test is made in line. */
static inline void hc_shortest_reach(hc_shortest *routes, hc_placed destination,
                                     const hc_shortest_route *over)
{
    hc_shortest_route *route = hc_shortest_find(routes, destination.address);
    if (!route || route->hop_count == 0)
        hc_shortest_append(routes, route, destination, over);
}

#endif
