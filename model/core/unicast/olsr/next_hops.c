/* SPDX-License-Identifier: GPL-2.0-only */
#include "unicast/olsr/next_hops.h"

#include "base/rules.h"
#include "unicast/olsr/routes.h"

typedef struct waypoint {
    hc_entry entry;
    uint32_t hop_count; /* from this node */
    bool is_on_the_way; /* it lies on a shortest route to the destination */
} waypoint;

static void note_waypoint(void *waypoints, const hc_route *route)
{
    waypoint *w = hc_table_put(waypoints, HC_KEY1(route->destination), HC_NEVER);
    if (w)
        w->hop_count = route->hop_count;
}

static bool is_on_the_way(const hc_table *waypoints, hc_addr address, uint32_t hop_count)
{
    const waypoint *w = hc_table_find(waypoints, HC_KEY1(address));
    return w && w->is_on_the_way && w->hop_count == hop_count;
}

/* From the destination back to the second hop, over the links of TC messages. */
static void mark_the_way(const hc_olsr *olsr, hc_table *waypoints, waypoint *end)
{
    end->is_on_the_way = true;
    for (uint32_t hop_count = end->hop_count - 1; hop_count >= 2; hop_count--) {
        for (waypoint *w = hc_table_first(waypoints); w; w = hc_entry_next(w)) {
            const hc_olsr_advertisement *told =
                w->hop_count == hop_count ? hc_table_find(&olsr->topology, w->entry.key) : NULL;
            for (size_t i = 0; told && i < told->count && !w->is_on_the_way; i++)
                w->is_on_the_way = is_on_the_way(waypoints, told->links[i].address, hop_count + 1);
        }
    }
}

static bool begins_the_way(const hc_table *waypoints, const hc_neighbour *n)
{
    for (size_t i = 0; n->peer.priority != HC_PRIORITY_NEVER && i < n->link_count; i++)
        if (is_on_the_way(waypoints, n->links[i].address, 2))
            return true;
    return false;
}

static hc_addr choose(hc_olsr *olsr, const hc_table *waypoints, const waypoint *end, hc_addr plain)
{
    hc_node *node = olsr->node;
    hc_path held = hc_plain_path(node, hc_entry_address(&end->entry), plain, end->hop_count);
    for (hc_neighbour *n = hc_neighbourhood_first(&olsr->hood); n; n = hc_neighbour_next(n)) {
        if (hc_addr_equal(n->peer.address, plain) || !begins_the_way(waypoints, n))
            continue;
        hc_path offered = hc_plain_path(node, held.end, n->peer.address, held.hop_count);
        if (node->protocol->changes->prefers_path(node, &offered, &held))
            held = offered;
    }
    return held.first_link.address;
}

/* Without memory there are fewer to choose from, but always the table's own next hop. */
hc_addr hc_olsr_preferred_hop(hc_olsr *olsr, hc_addr destination)
{
    static const hc_table_type type = {.entry_size = sizeof(waypoint)};
    hc_addr next_hop = hc_olsr_next_hop(olsr, destination);
    if (hc_addr_is_none(next_hop) || hc_addr_equal(next_hop, destination))
        return next_hop;
    hc_table waypoints;
    hc_table_init(&waypoints, olsr->node, &type, olsr, olsr->proactive.config.table_limit);
    hc_olsr_visit_routes(olsr, note_waypoint, &waypoints);
    waypoint *end = hc_table_find(&waypoints, HC_KEY1(destination));
    if (end) {
        mark_the_way(olsr, &waypoints, end);
        next_hop = choose(olsr, &waypoints, end, next_hop);
    }
    hc_table_clear(&waypoints);
    return next_hop;
}
