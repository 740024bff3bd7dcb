/* SPDX-License-Identifier: GPL-2.0-only */
#include "unicast/aomdv/paths.h"

#include <string.h>

static void use_first_path(hc_aomdv *aomdv, hc_aomdv_route *route)
{
    const hc_aomdv_path *path = route->paths;
    route->route.next_hop = path->next_hop;
    route->route.hop_count = path->hop_count;
    hc_entry_renew(route, path->expires - aomdv->aodv.node->now);
    hc_node_report(aomdv->aodv.node, HC_EVENT_PATH_SWITCHED, route->route.destination.address);
}

static void remove_path(hc_aomdv *aomdv, hc_aomdv_route *route, size_t index)
{
    hc_aomdv_path *path = &route->paths[index];
    memmove(path, path + 1, (--route->count - index) * sizeof *path);
    if (index == 0 && route->count > 0)
        use_first_path(aomdv, route);
}

static void prune(hc_aomdv *aomdv, hc_aomdv_route *route)
{
    for (size_t i = route->count; i-- > 1;)
        if (route->paths[i].expires <= aomdv->aodv.node->now)
            remove_path(aomdv, route, i);
}

hc_aomdv_route *hc_aomdv_find(hc_aomdv *aomdv, hc_addr destination)
{
    hc_aomdv_route *route = (hc_aomdv_route *)hc_aodv_find_active(&aomdv->aodv, destination);
    if (route)
        prune(aomdv, route);
    return route;
}

/* A newer sequence number ends all paths. */
static bool start_anew(hc_aomdv *aomdv, hc_aodv_node destination, hc_aomdv_path path)
{
    hc_aodv *aodv = &aomdv->aodv;
    if (!hc_aodv_offer(aodv, destination, (hc_aodv_way){path.next_hop, path.hop_count, 0},
                       path.expires - aodv->node->now))
        return false;
    hc_aomdv_route *route = (hc_aomdv_route *)hc_aodv_find(aodv, destination.address);
    route->advertised = 0;
    route->count = 1;
    route->paths[0] = path;
    return true;
}

static bool is_disjoint(const hc_aomdv_route *route, const hc_aomdv_path *path)
{
    for (size_t i = 0; i < route->count; i++)
        if (hc_addr_equal(route->paths[i].next_hop, path->next_hop) ||
            hc_addr_equal(route->paths[i].last_hop, path->last_hop))
            return false;
    return true;
}

static bool is_preferred(hc_node *node, hc_addr end, const hc_aomdv_path *a, const hc_aomdv_path *b)
{
    hc_path offered = hc_plain_path(node, end, a->next_hop, a->hop_count);
    hc_path held = hc_plain_path(node, end, b->next_hop, b->hop_count);
    return node->protocol->changes->prefers_path(node, &offered, &held);
}

/* Paths are used in the order in which they were found, unless a variant prefers the newest. */
static void rank_newest(hc_aomdv *aomdv, hc_aomdv_route *route)
{
    hc_node *node = aomdv->aodv.node;
    hc_aomdv_path *paths = route->paths, newest = paths[route->count - 1];
    size_t last = route->count - 1, place = 0;
    while (place < last &&
           !is_preferred(node, route->route.destination.address, &newest, &paths[place]))
        place++;
    if (place == last)
        return;
    paths[0].expires = route->route.entry.timer.deadline;
    memmove(&paths[place + 1], &paths[place], (last - place) * sizeof newest);
    paths[place] = newest;
    if (place == 0)
        use_first_path(aomdv, route);
}

/* No path may be much longer than the shortest. */
static bool add(hc_aomdv *aomdv, hc_aomdv_route *route, const hc_aomdv_path *path)
{
    if (route->count >= aomdv->path_limit)
        return false;
    for (size_t i = 0; i < route->count; i++)
        if (path->hop_count > route->paths[i].hop_count + aomdv->most_extra_hops)
            return false;
    route->paths[route->count++] = *path;
    for (size_t i = route->count; i-- > 0;)
        if (route->paths[i].hop_count > path->hop_count + aomdv->most_extra_hops)
            remove_path(aomdv, route, i);
    if (HC_RULE(aomdv->aodv.node, prefers_path))
        rank_newest(aomdv, route);
    return true;
}

void hc_aomdv_extend(hc_aomdv *aomdv, hc_aomdv_route *route, hc_aomdv_path *path, hc_time lifetime)
{
    if (path == route->paths)
        hc_aodv_extend(&aomdv->aodv, &route->route, lifetime);
    else if (aomdv->aodv.node->now + lifetime > path->expires)
        path->expires = aomdv->aodv.node->now + lifetime;
}

static bool renew(hc_aomdv *aomdv, hc_aomdv_route *route, const hc_aomdv_path *path)
{
    for (hc_aomdv_path *known = route->paths; known < route->paths + route->count; known++) {
        if (hc_addr_equal(known->next_hop, path->next_hop) &&
            hc_addr_equal(known->last_hop, path->last_hop)) {
            hc_aomdv_extend(aomdv, route, known, path->expires - aomdv->aodv.node->now);
            return true;
        }
    }
    return false;
}

bool hc_aomdv_offer(hc_aomdv *aomdv, hc_aodv_node destination, hc_aomdv_path path)
{
    hc_aomdv_route *route = hc_aomdv_find(aomdv, destination.address);
    if (!route || destination.sequence != route->route.destination.sequence)
        return start_anew(aomdv, destination, path);
    bool is_loop_free = route->advertised == 0 || path.hop_count <= route->advertised;
    return is_loop_free &&
           (renew(aomdv, route, &path) || (is_disjoint(route, &path) && add(aomdv, route, &path)));
}

void hc_aomdv_age_route(void *owner, void *entry)
{
    hc_aomdv_route *route = entry;
    prune(owner, route);
    if (route->route.is_valid && route->count > 1)
        remove_path(owner, route, 0);
    else
        hc_aodv_age_route(owner, route);
}

uint8_t hc_aomdv_advertise(hc_aomdv_route *route)
{
    for (size_t i = route->advertised == 0 ? route->count : 0; i-- > 0;)
        if (route->paths[i].hop_count > route->advertised)
            route->advertised = route->paths[i].hop_count;
    return route->advertised;
}

hc_time hc_aomdv_time_left(const hc_aomdv *aomdv, const hc_aomdv_route *route,
                           const hc_aomdv_path *path)
{
    hc_time end = path == route->paths ? route->route.entry.timer.deadline : path->expires;
    return end - aomdv->aodv.node->now;
}

void hc_aomdv_visit_paths(const void *state, hc_route_visitor *visit, void *context)
{
    const hc_aomdv *aomdv = state;
    for (const hc_aomdv_route *r = hc_table_first(&aomdv->aodv.routes); r; r = hc_entry_next(r)) {
        for (size_t i = 0; i < r->count && r->route.is_valid; i++) {
            hc_time left = hc_aomdv_time_left(aomdv, r, &r->paths[i]);
            if (left > 0)
                visit(context, &(hc_route){.destination = r->route.destination.address,
                                           .next_hop = r->paths[i].next_hop,
                                           .hop_count = r->paths[i].hop_count,
                                           .expires = aomdv->aodv.node->now + left});
        }
    }
}

bool hc_aomdv_breaks(hc_aodv *aodv, hc_aodv_route *plain, hc_addr neighbour)
{
    hc_aomdv *aomdv = (hc_aomdv *)aodv;
    hc_aomdv_route *route = (hc_aomdv_route *)plain;
    prune(aomdv, route);
    for (size_t i = route->count; i-- > 0;)
        if (hc_addr_equal(route->paths[i].next_hop, neighbour))
            remove_path(aomdv, route, i);
    return route->count == 0;
}
