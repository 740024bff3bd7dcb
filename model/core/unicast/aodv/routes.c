/* SPDX-License-Identifier: GPL-2.0-only */
#include "unicast/aodv/routes.h"

#include "base/quality.h"

#include <math.h>

/* A route must be cheaper by so much to take over, or every flood would ring on. */
#define LEAST_SAVING (HC_AODV_HOP_COST / 4)

bool hc_aodv_add_link(hc_aodv *aodv, hc_addr neighbour, uint32_t *cost)
{
    double link = aodv->weighs_links ? hc_link_cost(aodv->node, neighbour) : 0;
    *cost = aodv->weighs_links ? hc_saturate_u32(*cost + link * HC_AODV_HOP_COST) : 0;
    return isfinite(link);
}

hc_aodv_route *hc_aodv_find_active(const hc_aodv *aodv, hc_addr destination)
{
    hc_aodv_route *route = hc_aodv_find(aodv, destination);
    return route && route->is_valid && route->entry.timer.deadline > aodv->node->now ? route : NULL;
}

void hc_aodv_extend(hc_aodv *aodv, hc_aodv_route *route, hc_time lifetime)
{
    if (route && aodv->node->now + lifetime > route->entry.timer.deadline)
        hc_entry_renew(route, lifetime);
}

static hc_aodv_route *point(hc_aodv *aodv, hc_addr destination, hc_aodv_way way, hc_time lifetime)
{
    hc_aodv_route *route = hc_aodv_find_active(aodv, destination);
    hc_aodv_extend(aodv, route, lifetime);
    route = route ? route : hc_table_put(&aodv->routes, HC_KEY1(destination), lifetime);
    if (route) {
        route->destination.address = destination;
        route->next_hop = way.next_hop;
        route->hop_count = way.hop_count;
        route->cost = way.cost;
        route->is_valid = true;
    }
    return route;
}

static bool wins(hc_aodv *aodv, hc_aodv_way way, const hc_aodv_route *route)
{
    hc_node *node = aodv->node;
    if (aodv->weighs_links)
        return way.cost < route->cost && route->cost - way.cost >= LEAST_SAVING;
    if (!HC_RULE(node, prefers_path) || hc_addr_equal(way.next_hop, route->next_hop))
        return way.hop_count < route->hop_count;
    if (route->told_hop_count > 0 && way.hop_count > route->told_hop_count)
        return false;
    hc_addr end = route->destination.address;
    hc_path offered = hc_plain_path(node, end, way.next_hop, way.hop_count);
    hc_path held = hc_plain_path(node, end, route->next_hop, route->hop_count);
    return node->protocol->changes->prefers_path(node, &offered, &held);
}

static bool is_better(hc_aodv *aodv, uint32_t sequence, hc_aodv_way way, const hc_aodv_route *route)
{
    if (!route || !route->has_sequence || hc_aodv_is_newer(sequence, route->destination.sequence))
        return true;
    return sequence == route->destination.sequence && (!route->is_valid || wins(aodv, way, route));
}

bool hc_aodv_offer(hc_aodv *aodv, hc_aodv_node destination, hc_aodv_way way, hc_time lifetime)
{
    hc_aodv_route *known = hc_aodv_find(aodv, destination.address);
    if (!is_better(aodv, destination.sequence, way, known)) {
        /* The offer may be passed on, and then the number must rise when the route ends. */
        known->is_attested |= destination.sequence == known->destination.sequence;
        return false;
    }
    hc_aodv_route *route = point(aodv, destination.address, way, lifetime);
    if (route) {
        if (route->destination.sequence != destination.sequence)
            route->told_hop_count = 0;
        route->destination = destination;
        route->has_sequence = route->is_attested = true;
    }
    return route != NULL;
}

/* A variant may have kept a longer route than the message offered, and must not promise less. */
uint8_t hc_aodv_tell(hc_aodv *aodv, hc_aodv_route *route, uint8_t hop_count)
{
    if (!HC_RULE(aodv->node, prefers_path))
        return hop_count;
    uint8_t told = hop_count > route->hop_count ? hop_count : route->hop_count;
    if (route->told_hop_count == 0 || told < route->told_hop_count)
        route->told_hop_count = told;
    return told;
}

/* Without a sequence number (6.5, 6.7). Where links are weighed, only if no two hops could be
 * cheaper. */
void hc_aodv_note_neighbour(hc_aodv *aodv, hc_addr neighbour)
{
    hc_aodv_way way = {neighbour, 1, hc_aodv_first_cost(aodv)};
    if (hc_aodv_add_link(aodv, neighbour, &way.cost) && way.cost <= 2 * HC_AODV_HOP_COST)
        point(aodv, neighbour, way, aodv->config.reverse_timeout);
}

/* Only a number that the destination gave rises, so none runs more than one ahead of its own. */
void hc_aodv_invalidate(hc_aodv *aodv, hc_aodv_route *route)
{
    route->destination.sequence += route->is_attested;
    route->is_valid = route->is_attested = false;
    route->told_hop_count = 0;
    hc_entry_renew(route, aodv->config.delete_period);
}

void hc_aodv_age_route(void *owner, void *entry)
{
    hc_aodv_route *route = entry;
    if (route->is_valid) {
        route->precursor = HC_NO_ADDRESS;
        hc_aodv_invalidate(owner, route);
    } else {
        hc_entry_remove(route);
    }
}

hc_addr hc_aodv_use(void *state, hc_addr destination)
{
    hc_aodv *aodv = state;
    hc_aodv_route *route = hc_aodv_find_active(aodv, destination);
    hc_aodv_extend(aodv, route, aodv->config.route_timeout);
    return route ? route->next_hop : HC_NO_ADDRESS;
}

void hc_aodv_visit_routes(const void *state, hc_route_visitor *visit, void *context)
{
    const hc_aodv *aodv = state;
    for (const hc_aodv_route *r = hc_table_first(&aodv->routes); r; r = hc_entry_next(r))
        if (r->is_valid)
            visit(context, &(hc_route){.destination = r->destination.address,
                                       .next_hop = r->next_hop,
                                       .hop_count = r->hop_count,
                                       .expires = r->entry.timer.deadline});
}
