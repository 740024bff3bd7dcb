/* SPDX-License-Identifier: GPL-2.0-only */
#include "unicast/babel/selection.h"

#include "unicast/babel/requests.h"
#include "unicast/babel/sources.h"
#include "unicast/babel/triggers.h"
#include "unicast/babel/updates.h"

hc_time hc_babel_refresh_time(const hc_babel_destination *destination)
{
    const hc_babel_route *route = hc_babel_selected(destination);
    return route && !route->is_requested && route->expires != HC_NEVER
               ? route->expires - route->interval / 2
               : HC_NEVER;
}

/* 3.5.2 and A.3. While a node starts, its costs are first guesses that are not worth keeping. */
static void compute_metrics(const hc_babel *babel, hc_babel_destination *destination)
{
    hc_time constant = babel->config.smoothing_time;
    bool smooths = constant > 0 && !hc_proactive_is_starting(&babel->proactive);
    float kept =
        smooths ? expf((float)(destination->smoothed_at - babel->node->now) / (float)constant) : 0;
    destination->smoothed_at = babel->node->now;
    for (uint32_t i = 0; i < destination->count; i++) {
        hc_babel_route *route = &destination->routes[i];
        uint16_t former = route->metric;
        route->metric = hc_babel_metric(route->neighbour, route->advertised_metric);
        route->smoothed_metric = smooths && former != HC_BABEL_INFINITY
                                     ? kept * route->smoothed_metric + (1 - kept) * (float)former
                                     : (float)route->metric;
    }
}

static bool may_be_selected(const hc_babel *babel, const hc_babel_destination *destination,
                            const hc_babel_route *route)
{
    return route->metric != HC_BABEL_INFINITY &&
           !hc_verdicts_forbid(&babel->watchdog.verdicts, route->next_hop,
                               destination->prefix.address) &&
           hc_babel_is_feasible(babel, destination->prefix, route);
}

/* The smallest metric, but a selected route gives way only to a smaller smoothed one too (A.3). */
static hc_babel_route *choose(const hc_babel *babel, const hc_babel_destination *destination)
{
    hc_babel_route *current = hc_babel_selected(destination);
    if (current && !may_be_selected(babel, destination, current))
        current = NULL;
    hc_babel_route *best = current;
    for (uint32_t i = 0; i < destination->count; i++) {
        hc_babel_route *route = &destination->routes[i];
        if ((!best || route->metric < best->metric) &&
            (!current || route->smoothed_metric < current->smoothed_metric) &&
            may_be_selected(babel, destination, route))
            best = route;
    }
    return best;
}

/* The prefix is held until the neighbours' routes over this node must have expired (3.5.4). */
static void hold(hc_babel *babel, hc_babel_destination *destination)
{
    const hc_babel_config *config = &babel->config;
    destination->has_selected = false;
    destination->held_until = babel->node->now + (hc_time)(config->route_expiry_intervals *
                                                           (double)hc_babel_update_interval(babel));
    hc_babel_note_selection(babel, destination);
}

/* 3.7.2 */
static void install(hc_babel *babel, hc_babel_destination *destination, hc_babel_route *best)
{
    hc_babel_route route = *best;
    *best = destination->routes[0];
    destination->routes[0] = route;
    destination->has_selected = true;
    destination->held_until = 0;
    if (destination->router_id != 0 && destination->router_id != route.router_id)
        hc_babel_trigger_update(babel, destination->prefix, babel->config.urgent_copies);
    hc_babel_note_selection(babel, destination);
    destination->router_id = route.router_id;
    hc_babel_satisfy_request(babel, destination->prefix, &route);
    hc_time refresh = hc_babel_refresh_time(destination);
    hc_babel_hasten(&destination->entry.timer,
                    refresh > babel->node->now ? refresh : babel->node->now);
}

void hc_babel_select(hc_babel *babel, hc_babel_destination *destination)
{
    compute_metrics(babel, destination);
    hc_babel_route *best = choose(babel, destination);
    if (best)
        install(babel, destination, best);
    else if (destination->has_selected)
        hold(babel, destination);
}
