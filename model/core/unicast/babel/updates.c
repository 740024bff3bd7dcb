/* SPDX-License-Identifier: GPL-2.0-only */
#include "unicast/babel/updates.h"

#include "unicast/babel/sending.h"
#include "unicast/babel/sources.h"

void hc_babel_send_update(hc_babel *babel, hc_addr to, hc_babel_prefix prefix)
{
    hc_babel_destination *destination = hc_babel_find(babel, prefix);
    const hc_babel_route *route = hc_babel_selected(destination);
    hc_babel_tlv update = {HC_BABEL_UPDATE, .prefix = prefix, .metric = HC_BABEL_INFINITY,
                           .interval = hc_babel_update_interval(babel)};
    if (hc_babel_is_own(babel, prefix)) {
        update.router_id = babel->router_id;
        update.seqno = babel->seqno;
        update.metric = 0;
    } else if (route) {
        update.router_id = route->router_id;
        update.seqno = route->seqno;
        update.metric = route->metric;
        if (!hc_babel_maintain_distance(babel, &update))
            return;
    }
    if (destination && hc_is_broadcast(to))
        destination->sent_metric = update.metric;
    hc_babel_send(babel, to, &update);
}

/* True if further copies are due. */
static bool send_copy(hc_babel *babel, hc_babel_prefix prefix, uint8_t *copies_due)
{
    hc_babel_send_update(babel, HC_BROADCAST, prefix);
    if (*copies_due > 0)
        --*copies_due;
    return *copies_due > 0;
}

static void arm_triggered(hc_babel *babel)
{
    if (!hc_timer_is_armed(&babel->triggered))
        hc_timer_arm(&babel->triggered,
                     babel->node->now + hc_babel_urgent_delay(babel, HC_BROADCAST));
}

/* A dump repeats the retractions of prefixes that are held, in case a neighbour has missed them. */
static void send_updates(hc_babel *babel, bool is_dump)
{
    bool has_more = false;
    if (is_dump || babel->own_copies_due > 0)
        has_more =
            send_copy(babel, hc_babel_host_prefix(babel->node->address), &babel->own_copies_due);
    for (hc_babel_destination *d = hc_table_first(&babel->destinations); d; d = hc_entry_next(d))
        if (d->copies_due > 0 || (is_dump && (d->has_selected || d->held_until > babel->node->now)))
            has_more |= send_copy(babel, d->prefix, &d->copies_due);
    hc_babel_flush(babel, HC_BROADCAST);
    if (has_more)
        arm_triggered(babel);
}

/* 3.7.2 */
static void send_triggered(void *context)
{
    send_updates(context, false);
}

/* 3.7.1 */
static void send_periodic(void *context)
{
    hc_babel *babel = context;
    hc_node *node = babel->node;
    send_updates(babel, true);
    babel->last_dump = node->now;
    hc_time interval = hc_proactive_is_starting(&babel->proactive)
                           ? babel->config.hello_interval
                           : hc_babel_update_interval(babel);
    hc_timer_arm(&babel->dump, node->now + hc_node_early_period(node, interval));
}

void hc_babel_trigger_update(hc_babel *babel, hc_babel_prefix prefix, uint32_t copies)
{
    hc_babel_destination *destination = hc_babel_find(babel, prefix);
    uint8_t *due = destination ? &destination->copies_due : &babel->own_copies_due;
    if (*due < copies)
        *due = (uint8_t)copies;
    arm_triggered(babel);
}

void hc_babel_hasten_dump(hc_babel *babel)
{
    hc_time earliest = babel->last_dump + babel->config.hello_interval / 2;
    hc_time now = babel->node->now;
    hc_babel_hasten(&babel->dump,
                    (earliest > now ? earliest : now) + hc_babel_urgent_delay(babel, HC_BROADCAST));
}

void hc_babel_updates_start(hc_babel *babel)
{
    hc_node *node = babel->node;
    hc_timer_init(&babel->triggered, &node->timers, send_triggered, babel);
    hc_timer_init(&babel->dump, &node->timers, send_periodic, babel);
    hc_timer_arm(&babel->dump, node->now + hc_node_jitter(node, babel->config.hello_interval));
    babel->last_dump = node->now - babel->config.hello_interval;
}

void hc_babel_updates_stop(hc_babel *babel)
{
    hc_timer_cancel(&babel->triggered);
    hc_timer_cancel(&babel->dump);
}
