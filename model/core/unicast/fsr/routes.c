/* SPDX-License-Identifier: GPL-2.0-only */
#include "unicast/fsr/routes.h"

static void reach_neighbours(hc_fsr *fsr)
{
    for (const hc_fsr_neighbour *n = hc_table_first(&fsr->neighbours); n; n = hc_entry_next(n))
        hc_shortest_reach(&fsr->routes, (hc_placed){hc_entry_address(&n->entry), n->position},
                          NULL);
}

/* In the scoped form, no route goes beyond the radius. */
static void follow_links(void *owner, const hc_shortest_route *over)
{
    hc_fsr *fsr = owner;
    if (!over) {
        reach_neighbours(fsr);
    } else if (fsr->config.scope_count > 0 || over->hop_count < fsr->config.radius) {
        const hc_fsr_record *record = hc_table_find(&fsr->records, over->entry.key);
        for (size_t i = 0; record && i < record->state.count; i++)
            hc_shortest_reach(&fsr->routes, record->state.neighbours[i], over);
    }
}

const hc_shortest_route *hc_fsr_nearest_route(hc_fsr *fsr)
{
    if (fsr->routes_are_stale)
        hc_shortest_search(&fsr->routes, follow_links, fsr);
    fsr->routes_are_stale = false;
    return fsr->routes.nearest;
}

const hc_shortest_route *hc_fsr_find_route(hc_fsr *fsr, hc_addr destination)
{
    hc_fsr_nearest_route(fsr);
    return hc_shortest_find(&fsr->routes, destination);
}

/* The routes follow from the other tables alone, so working them out early changes nothing. */
void hc_fsr_visit_routes(const hc_fsr *fsr, hc_route_visitor *visit, void *context)
{
    for (const hc_shortest_route *r = hc_fsr_nearest_route((hc_fsr *)fsr); r; r = r->farther) {
        const hc_entry *neighbour = hc_table_find(&fsr->neighbours, HC_KEY1(r->next_hop));
        visit(context, &(hc_route){.destination = r->destination.address,
                                   .next_hop = r->next_hop,
                                   .hop_count = r->hop_count,
                                   .expires = neighbour->timer.deadline});
    }
}
