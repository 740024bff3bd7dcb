/* SPDX-License-Identifier: GPL-2.0-only */
#include "mechanisms/table-driven/shortest.h"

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

/* Every link weighs the same, so Dijkstra's search is breadth first. */
void hc_shortest_search(hc_shortest *routes, hc_links_beyond *follow_links, void *owner)
{
    for (hc_shortest_route *route = routes->nearest; route; route = route->farther)
        route->hop_count = 0;
    routes->nearest = NULL;
    routes->end = &routes->nearest;
    routes->lacks_room = false;
    follow_links(owner, NULL);
    for (const hc_shortest_route *over = routes->nearest; over; over = over->farther)
        follow_links(owner, over);
    remove_unreached(routes);
}
