/* SPDX-License-Identifier: GPL-2.0-only */
#include "mechanisms/table-driven/shortest.h"

#include <math.h>
#include <string.h>

#define FIRST_OFFER_ROOM 64

typedef struct hc_offered_way {
    double cost;
    hc_addr destination;
    const hc_shortest_route *over;
} offered_way;

void hc_shortest_start(hc_shortest *routes, hc_node *node, uint32_t limit)
{
    static const hc_table_type type = {.entry_size = sizeof(hc_shortest_route)};
    hc_table_init(&routes->table, node, &type, routes, limit);
}

void hc_shortest_stop(hc_shortest *routes)
{
    hc_table_clear(&routes->table);
    routes->nearest = NULL;
}

static hc_shortest_route *add(hc_shortest *routes, hc_addr address)
{
    if (hc_addr_equal(address, routes->table.node->address) || !hc_is_node_address(address))
        return NULL;
    hc_shortest_route *route = hc_table_put(&routes->table, HC_KEY1(address), HC_NEVER);
    routes->lacks_room |= !route;
    return route;
}

void hc_shortest_append(hc_shortest *routes, hc_shortest_route *route, hc_placed destination,
                        const hc_shortest_route *over)
{
    route = route ? route : add(routes, destination.address);
    if (!route)
        return;
    route->destination = destination;
    route->hop_count = over ? over->hop_count + 1 : 1;
    route->next_hop = over ? over->next_hop : destination.address;
    route->second_hop = !over                  ? HC_NO_ADDRESS
                        : over->hop_count == 1 ? destination.address
                                               : over->second_hop;
    route->farther = NULL;
    *routes->end = route;
    routes->end = &route->farther;
}

static void remove_unreached(hc_shortest *routes)
{
    for (hc_shortest_route *route = hc_table_first(&routes->table), *next; route; route = next) {
        next = hc_entry_next(route);
        if (route->hop_count == 0)
            hc_entry_remove(route);
    }
}

static void begin_search(hc_shortest *routes)
{
    for (hc_shortest_route *route = routes->nearest; route; route = route->farther)
        route->hop_count = 0;
    routes->nearest = NULL;
    routes->end = &routes->nearest;
    routes->lacks_room = false;
}

/* Every link weighs the same, so Dijkstra's search is breadth first. */
void hc_shortest_search(hc_shortest *routes, hc_links_beyond *follow_links, void *owner)
{
    begin_search(routes);
    follow_links(owner, NULL);
    for (const hc_shortest_route *over = routes->nearest; over; over = over->farther)
        follow_links(owner, over);
    remove_unreached(routes);
}

static bool is_reached(const hc_shortest *routes, hc_addr destination)
{
    const hc_shortest_route *route = hc_shortest_find(routes, destination);
    return route && route->hop_count > 0;
}

static bool make_room_for_offer(hc_shortest *routes)
{
    if (routes->offer_count < routes->offer_room)
        return true;
    size_t room = routes->offer_room > 0 ? 2 * routes->offer_room : FIRST_OFFER_ROOM;
    offered_way *larger = hc_node_allocate(routes->table.node, room * sizeof *larger);
    routes->lacks_room |= !larger;
    if (!larger)
        return false;
    if (routes->offers)
        memcpy(larger, routes->offers, routes->offer_count * sizeof *larger);
    hc_node_release(routes->table.node, routes->offers);
    routes->offers = larger;
    routes->offer_room = room;
    return true;
}

void hc_shortest_offer(hc_shortest *routes, hc_addr destination, double cost,
                       const hc_shortest_route *over)
{
    if (isinf(cost) || is_reached(routes, destination) || !make_room_for_offer(routes))
        return;
    offered_way way = {cost + (over ? over->cost : 0), destination, over};
    size_t at = routes->offer_count++;
    for (; at > 0 && way.cost < routes->offers[(at - 1) / 2].cost; at = (at - 1) / 2)
        routes->offers[at] = routes->offers[(at - 1) / 2];
    routes->offers[at] = way;
}

static offered_way take_cheapest(hc_shortest *routes)
{
    offered_way *heap = routes->offers;
    offered_way cheapest = heap[0], last = heap[--routes->offer_count];
    size_t at = 0;
    for (size_t child = 1; child < routes->offer_count; at = child, child = 2 * at + 1) {
        child += child + 1 < routes->offer_count && heap[child + 1].cost < heap[child].cost;
        if (last.cost <= heap[child].cost)
            break;
        heap[at] = heap[child];
    }
    heap[at] = last;
    return cheapest;
}

void hc_shortest_search_by_cost(hc_shortest *routes, hc_links_beyond *follow_links, void *owner)
{
    begin_search(routes);
    follow_links(owner, NULL);
    while (routes->offer_count > 0) {
        offered_way way = take_cheapest(routes);
        hc_shortest_route **place = routes->end;
        hc_shortest_reach(routes, (hc_placed){.address = way.destination}, way.over);
        if (routes->end != place) {
            (*place)->cost = way.cost;
            follow_links(owner, *place);
        }
    }
    hc_node_release(routes->table.node, routes->offers);
    routes->offers = NULL;
    routes->offer_room = 0;
    remove_unreached(routes);
}
