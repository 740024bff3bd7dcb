/* SPDX-License-Identifier: GPL-2.0-only */
#include "unicast/babel/routes.h"

#include "unicast/babel/requests.h"
#include "unicast/babel/selection.h"
#include "unicast/babel/sending.h"
#include "unicast/babel/sources.h"
#include "unicast/babel/triggers.h"
#include "unicast/babel/updates.h"

#include <string.h>

#define FIRST_CAPACITY 4
#define LOOPBACK HC_FROM_IPV4(0x7f000001)

static hc_babel_route *find_route(const hc_babel_destination *destination,
                                  const hc_babel_neighbour *neighbour)
{
    for (uint32_t i = 0; destination && i < destination->count; i++)
        if (destination->routes[i].neighbour == neighbour)
            return &destination->routes[i];
    return NULL;
}

static void reset_expiry(const hc_babel *babel, hc_babel_route *route)
{
    hc_time hold = (hc_time)(babel->config.route_expiry_intervals * (double)route->interval);
    bool is_repeated = route->interval < HC_BABEL_INFINITY * HC_BABEL_CENTISECOND;
    route->expires = is_repeated ? babel->node->now + hold : HC_NEVER;
}

/* An expired route is first retracted, and flushed when it expires again (3.5.3). */
static void expire_routes(hc_babel *babel, hc_babel_destination *destination)
{
    for (uint32_t i = destination->count; i-- > 0;) {
        hc_babel_route *route = &destination->routes[i];
        if (route->expires > babel->node->now)
            continue;
        if (route->advertised_metric == HC_BABEL_INFINITY) {
            *route = destination->routes[--destination->count];
        } else {
            route->advertised_metric = HC_BABEL_INFINITY;
            reset_expiry(babel, route);
        }
    }
    hc_babel_select(babel, destination);
}

/* 3.8.2.3 */
static void prevent_expiry(hc_babel *babel, hc_babel_destination *destination)
{
    hc_babel_route *route = hc_babel_selected(destination);
    route->is_requested = true;
    hc_babel_send(babel, hc_entry_address(&route->neighbour->entry),
                  &(hc_babel_tlv){HC_BABEL_ROUTE_REQUEST, .prefix = destination->prefix});
}

/* One timer serves all routes of a destination. It may fire early, but never late. */
static void reach_deadline(void *owner, void *entry)
{
    hc_babel *babel = owner;
    hc_babel_destination *destination = entry;
    hc_time now = babel->node->now;
    expire_routes(babel, destination);
    if (hc_babel_refresh_time(destination) <= now)
        prevent_expiry(babel, destination);
    bool is_held = destination->held_until > now;
    hc_time next = is_held ? destination->held_until : hc_babel_refresh_time(destination);
    for (uint32_t i = 0; i < destination->count; i++)
        if (destination->routes[i].expires < next)
            next = destination->routes[i].expires;
    if (destination->count > 0 || is_held)
        hc_timer_arm(&destination->entry.timer, next);
    else
        hc_entry_remove(destination);
}

static void release_routes(void *owner, void *entry)
{
    hc_babel *babel = owner;
    hc_babel_destination *destination = entry;
    babel->prefix_counts[destination->prefix.length]--;
    hc_node_release(babel->node, destination->routes);
}

void hc_babel_routes_start(hc_babel *babel)
{
    static const hc_table_type type = {sizeof(hc_babel_destination), reach_deadline,
                                       release_routes};
    hc_table_init(&babel->destinations, babel->node, &type, babel,
                  babel->proactive.config.table_limit);
}

static hc_babel_destination *add_destination(hc_babel *babel, hc_babel_prefix prefix)
{
    hc_babel_destination *destination =
        hc_table_put(&babel->destinations, HC_KEY2(prefix.address, prefix.length),
                     hc_babel_update_interval(babel));
    if (destination) {
        destination->prefix = prefix;
        destination->sent_metric = HC_BABEL_INFINITY;
        babel->prefix_counts[prefix.length]++;
    }
    return destination;
}

static bool grow(hc_babel *babel, hc_babel_destination *destination)
{
    uint32_t capacity = destination->capacity > 0 ? 2 * destination->capacity : FIRST_CAPACITY;
    hc_babel_route *routes = hc_node_allocate(babel->node, capacity * sizeof *routes);
    if (!routes)
        return false;
    if (destination->routes)
        memcpy(routes, destination->routes, destination->count * sizeof *routes);
    hc_node_release(babel->node, destination->routes);
    destination->routes = routes;
    destination->capacity = capacity;
    return true;
}

/* At the limit, it is the place of the worst route that is not selected, if that is worse. */
static hc_babel_route *find_room(hc_babel *babel, hc_babel_destination *destination,
                                 uint16_t metric)
{
    if (destination->count < babel->config.route_limit)
        return destination->count < destination->capacity || grow(babel, destination)
                   ? &destination->routes[destination->count++]
                   : NULL;
    hc_babel_route *worst = NULL;
    for (uint32_t i = destination->has_selected; i < destination->count; i++)
        if (destination->routes[i].metric > (worst ? worst->metric : metric))
            worst = &destination->routes[i];
    return worst;
}

static bool is_refused_by_host(const hc_node *node, hc_babel_prefix prefix)
{
    return node->host->accepts_route &&
           !node->host->accepts_route(node->context, prefix.address,
                                      (uint8_t)(HC_ADDRESS_BITS - prefix.length));
}

/* The least that is to be filtered (C), and what leads back to this node. */
static bool is_filtered(const hc_babel *babel, const hc_babel_tlv *update)
{
    hc_addr address = update->prefix.address;
    bool is_martian = update->prefix.length == HC_ADDRESS_BITS &&
                      (hc_addr_is_none(address) || hc_addr_equal(address, LOOPBACK));
    return is_martian || is_refused_by_host(babel->node, update->prefix) || hc_is_group(address) ||
           hc_babel_is_own(babel, update->prefix) || update->router_id == babel->router_id ||
           !hc_is_node_address(update->next_hop) || hc_is_group(update->next_hop) ||
           hc_addr_equal(update->next_hop, babel->node->address);
}

/* Stores what a neighbour offers in place of `route`, which may be NULL. */
static void store(hc_babel *babel, hc_babel_destination *destination, hc_babel_route *route,
                  hc_babel_route offer)
{
    bool is_news = !route || route->router_id != offer.router_id || route->seqno != offer.seqno ||
                   route->advertised_metric != offer.advertised_metric;
    if (route) {
        offer.metric = route->metric;
        offer.smoothed_metric = route->smoothed_metric;
    } else {
        route = find_room(babel, destination, offer.metric);
        offer.metric = HC_BABEL_INFINITY;
    }
    if (!route)
        return;
    reset_expiry(babel, &offer);
    *route = offer;
    if (offer.expires != HC_NEVER)
        hc_babel_hasten(&destination->entry.timer, babel->node->now + offer.interval);
    if (is_news)
        hc_babel_select(babel, destination);
}

/* 3.5.3 and 3.8.2.2. A selected route stays in use while it waits for a new seqno. */
static void acquire(hc_babel *babel, hc_babel_destination *destination, hc_babel_route offer)
{
    hc_babel_route *route = find_route(destination, offer.neighbour);
    bool is_feasible = hc_babel_is_feasible(babel, destination->prefix, &offer);
    bool is_ignored = !is_feasible && route && route == hc_babel_selected(destination) &&
                      route->router_id == offer.router_id;
    if (route && route->router_id != offer.router_id)
        hc_babel_trigger_update(babel, destination->prefix, 1);
    if (!is_ignored)
        store(babel, destination, route, offer);
    const hc_babel_route *selected = hc_babel_selected(destination);
    bool is_preferable =
        hc_babel_is_much_smaller(offer.metric, selected ? selected->metric : HC_BABEL_INFINITY);
    if (!is_feasible && (is_ignored || is_preferable))
        hc_babel_request_feasible(babel, destination->prefix, &offer);
}

/* A retraction has no router-id, seqno or next hop, and resets no timer (3.5.3, 4.6.9). */
static void take_retraction(hc_babel *babel, hc_babel_destination *destination,
                            hc_babel_route *route)
{
    if (!route || route->advertised_metric == HC_BABEL_INFINITY)
        return;
    route->advertised_metric = HC_BABEL_INFINITY;
    hc_babel_select(babel, destination);
}

void hc_babel_take_update(hc_babel *babel, hc_babel_neighbour *from, const hc_babel_tlv *update)
{
    hc_babel_destination *destination = hc_babel_find(babel, update->prefix);
    if (update->is_wildcard) {
        for (hc_babel_destination *d = hc_table_first(&babel->destinations); d;
             d = hc_entry_next(d))
            take_retraction(babel, d, find_route(d, from));
    } else if (update->metric == HC_BABEL_INFINITY) {
        take_retraction(babel, destination, find_route(destination, from));
    } else if (!is_filtered(babel, update)) {
        destination = destination ? destination : add_destination(babel, update->prefix);
        if (destination)
            acquire(babel, destination,
                    (hc_babel_route){from, update->router_id, update->next_hop, update->seqno,
                                     update->metric, hc_babel_metric(from, update->metric),
                                     .interval = update->interval});
    }
}

void hc_babel_reselect(hc_babel *babel, const hc_babel_neighbour *neighbour)
{
    for (hc_babel_destination *d = hc_table_first(&babel->destinations); d; d = hc_entry_next(d))
        if (!neighbour || find_route(d, neighbour))
            hc_babel_select(babel, d);
}

void hc_babel_flush_routes(hc_babel *babel, const hc_babel_neighbour *neighbour)
{
    for (hc_babel_destination *d = hc_table_first(&babel->destinations); d; d = hc_entry_next(d)) {
        hc_babel_route *route = find_route(d, neighbour);
        if (!route)
            continue;
        *route = d->routes[--d->count];
        hc_babel_hasten(&d->entry.timer, babel->node->now + hc_babel_update_interval(babel));
    }
}

void hc_babel_lose_next_hop(hc_babel *babel, hc_addr next_hop)
{
    for (hc_babel_destination *d = hc_table_first(&babel->destinations); d; d = hc_entry_next(d)) {
        const hc_babel_route *route = hc_babel_selected(d);
        while (route && hc_addr_equal(route->next_hop, next_hop) &&
               !hc_addr_equal(hc_entry_address(&route->neighbour->entry), next_hop)) {
            take_retraction(babel, d, hc_babel_selected(d));
            route = hc_babel_selected(d);
        }
    }
}
