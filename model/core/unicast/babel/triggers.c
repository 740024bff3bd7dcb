/* SPDX-License-Identifier: GPL-2.0-only */
#include "unicast/babel/triggers.h"

#include "unicast/babel/requests.h"
#include "unicast/babel/updates.h"

/* A difference of metrics counts from a perfect hop on, and from this part of the smaller one. */
#define SIGNIFICANT_DIVISOR 4

bool hc_babel_is_much_smaller(uint16_t metric, uint16_t other)
{
    int margin = other - metric;
    return margin >= HC_BABEL_PERFECT_COST && margin >= metric / SIGNIFICANT_DIVISOR;
}

static bool has_changed_much(const hc_babel_destination *destination)
{
    uint16_t metric = destination->routes[0].metric;
    return hc_babel_is_much_smaller(metric, destination->sent_metric) ||
           hc_babel_is_much_smaller(destination->sent_metric, metric);
}

static bool has_unfeasible_route(const hc_babel_destination *destination)
{
    for (uint32_t i = 0; i < destination->count; i++)
        if (destination->routes[i].metric != HC_BABEL_INFINITY)
            return true;
    return false;
}

static void retract(hc_babel *babel, const hc_babel_destination *destination)
{
    if (destination->sent_metric != HC_BABEL_INFINITY)
        hc_babel_trigger_update(babel, destination->prefix, babel->config.urgent_copies);
}

static void react(hc_babel *babel, hc_babel_destination *destination)
{
    destination->is_deferred = false;
    if (!destination->has_selected) {
        retract(babel, destination);
        if (has_unfeasible_route(destination))
            hc_babel_avoid_starvation(babel, destination);
    } else if (has_changed_much(destination)) {
        hc_babel_trigger_update(babel, destination->prefix, 1);
    }
}

static void react_to_deferred(void *context)
{
    hc_babel *babel = context;
    for (hc_babel_destination *d = hc_table_first(&babel->destinations); d; d = hc_entry_next(d))
        if (d->is_deferred)
            react(babel, d);
}

static bool is_urgent(const hc_babel *babel, const hc_babel_destination *destination)
{
    return destination->used_until > babel->node->now ||
           (destination->has_selected && (destination->sent_metric == HC_BABEL_INFINITY ||
                                          hc_proactive_is_starting(&babel->proactive)));
}

/*
 * What is not urgent may take half a Hello interval (3.1). By then a weak link has often come back,
 * and the network is spared a wave of retractions and requests.
 */
void hc_babel_note_selection(hc_babel *babel, hc_babel_destination *destination)
{
    hc_node *node = babel->node;
    if (is_urgent(babel, destination)) {
        react(babel, destination);
    } else if (!destination->has_selected || has_changed_much(destination)) {
        hc_time spare = babel->config.hello_interval / 2 - babel->config.urgent_timeout;
        destination->is_deferred = true;
        if (!hc_timer_is_armed(&babel->deferred))
            hc_timer_arm(&babel->deferred,
                         node->now + (spare > 0 ? hc_node_early_period(node, spare) : 0));
    }
}

void hc_babel_note_black_hole(hc_babel *babel, const hc_babel_destination *destination)
{
    retract(babel, destination);
    hc_babel_avoid_starvation(babel, destination);
}

void hc_babel_triggers_start(hc_babel *babel)
{
    hc_timer_init(&babel->deferred, &babel->node->timers, react_to_deferred, babel);
}
