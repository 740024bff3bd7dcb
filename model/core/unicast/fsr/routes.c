/* SPDX-License-Identifier: GPL-2.0-only */
#include "unicast/fsr/routes.h"

/* Appends a route at `end`, unless there is a shorter one. Returns the new end of the list. */
static hc_fsr_route **reach(hc_fsr *fsr, hc_fsr_route **end, hc_placed node,
                            const hc_fsr_route *over)
{
    hc_fsr_route *route = hc_table_find(&fsr->routes, HC_KEY1(node.address));
    if ((route && route->is_current) || node.address == fsr->node->address ||
        !hc_is_node_address(node.address))
        return end;
    route = route ? route : hc_table_put(&fsr->routes, HC_KEY1(node.address), HC_NEVER);
    if (!route)
        return end;
    route->destination = node;
    route->is_current = true;
    route->hop_count = over ? over->hop_count + 1 : 1;
    route->next_hop = over ? over->next_hop : node.address;
    route->second_hop = !over                  ? HC_NO_ADDRESS
                        : over->hop_count == 1 ? node.address
                                               : over->second_hop;
    route->farther = NULL;
    *end = route;
    return &route->farther;
}

static void remove_unreached(hc_fsr *fsr)
{
    for (hc_fsr_route *route = hc_table_first(&fsr->routes), *next; route; route = next) {
        next = hc_entry_next(route);
        if (!route->is_current)
            hc_entry_remove(route);
    }
}

/* Every link weighs the same, so Dijkstra's search is breadth first. */
static void search(hc_fsr *fsr)
{
    uint32_t limit = fsr->config.scope_count == 0 ? fsr->config.radius : UINT32_MAX;
    for (hc_fsr_route *route = fsr->nearest; route; route = route->farther)
        route->is_current = false;
    fsr->nearest = NULL;
    hc_fsr_route **end = &fsr->nearest;
    for (const hc_fsr_neighbour *n = hc_table_first(&fsr->neighbours); n; n = hc_entry_next(n))
        end = reach(fsr, end, (hc_placed){n->entry.key.a, n->position}, NULL);
    for (hc_fsr_route *over = fsr->nearest; over && over->hop_count < limit; over = over->farther) {
        const hc_fsr_record *record = hc_table_find(&fsr->records, over->entry.key);
        for (size_t i = 0; record && i < record->state.count; i++)
            end = reach(fsr, end, record->state.neighbours[i], over);
    }
    remove_unreached(fsr);
}

const hc_fsr_route *hc_fsr_nearest_route(hc_fsr *fsr)
{
    if (fsr->routes_are_stale)
        search(fsr);
    fsr->routes_are_stale = false;
    return fsr->nearest;
}

const hc_fsr_route *hc_fsr_find_route(hc_fsr *fsr, hc_addr destination)
{
    hc_fsr_nearest_route(fsr);
    return hc_table_find(&fsr->routes, HC_KEY1(destination));
}

/* The routes follow from the other tables alone, so working them out early changes nothing. */
void hc_fsr_visit_routes(const hc_fsr *fsr, hc_route_visitor *visit, void *context)
{
    for (const hc_fsr_route *r = hc_fsr_nearest_route((hc_fsr *)fsr); r; r = r->farther) {
        const hc_entry *neighbour = hc_table_find(&fsr->neighbours, HC_KEY1(r->next_hop));
        visit(context, &(hc_route){.destination = r->destination.address,
                                   .next_hop = r->next_hop,
                                   .hop_count = r->hop_count,
                                   .expires = neighbour->timer.deadline});
    }
}
