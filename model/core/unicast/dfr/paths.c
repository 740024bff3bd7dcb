/* SPDX-License-Identifier: GPL-2.0-only */
#include "unicast/dfr/paths.h"

#include "unicast/fsr/exchange.h"
#include "unicast/fsr/routes.h"

#include <math.h>

/* The length of the relay's link to this node, as it has reported it. Infinite if it has none. */
static double link_length(const hc_fsr *fsr, hc_addr relay, hc_addr beyond)
{
    const hc_fsr_record *record = hc_table_find(&fsr->records, HC_KEY1(relay));
    for (size_t i = 0; record && i < record->state.count; i++)
        if (hc_addr_equal(record->state.neighbours[i].address, beyond))
            return hc_distance(record->state.origin.position, record->state.neighbours[i].position);
    return INFINITY;
}

hc_addr hc_min_max_next_hop(hc_fsr *fsr, const hc_shortest_route *route)
{
    if (route->hop_count == 1)
        return route->next_hop;
    hc_vector here = hc_fsr_position(fsr);
    hc_addr best = route->next_hop;
    double shortest = INFINITY;
    for (const hc_fsr_neighbour *n = hc_table_first(&fsr->neighbours); n; n = hc_entry_next(n)) {
        double longer = fmax(hc_distance(here, n->position),
                             link_length(fsr, hc_entry_address(&n->entry), route->second_hop));
        if (longer < shortest) {
            best = hc_entry_address(&n->entry);
            shortest = longer;
        }
    }
    return best;
}

/* Of the nodes within so many hops of here and a radius of `start`, the farthest that way. */
static const hc_shortest_route *most_forward(hc_fsr *fsr, uint32_t hop_count, hc_vector start,
                                             double radius_m, hc_vector direction)
{
    const hc_shortest_route *best = NULL;
    double farthest = 0;
    for (const hc_shortest_route *r = hc_fsr_nearest_route(fsr); r && r->hop_count <= hop_count;
         r = r->farther) {
        double progress = hc_progress(start, r->destination.position, direction);
        if (progress > farthest && hc_distance(start, r->destination.position) <= radius_m) {
            best = r;
            farthest = progress;
        }
    }
    return best;
}

const hc_shortest_route *hc_most_forward_neighbour(hc_fsr *fsr, hc_vector direction)
{
    return most_forward(fsr, 1, hc_fsr_position(fsr), INFINITY, direction);
}

/* Each reference point puts up one, and of those the most forward from here is taken. */
const hc_shortest_route *hc_virtual_destination(hc_fsr *fsr, const hc_bearing *bearing,
                                                double range_m)
{
    const hc_shortest_route *best = NULL;
    for (size_t i = 0; i < bearing->count; i++) {
        const hc_predecessor *predecessor = &bearing->predecessors[i];
        const hc_shortest_route *r = most_forward(fsr, 2, predecessor->reference.position, range_m,
                                                  hc_heading_direction(predecessor->onwards));
        if (r && (!best || hc_progress(best->destination.position, r->destination.position,
                                       bearing->direction) > 0))
            best = r;
    }
    return best;
}
