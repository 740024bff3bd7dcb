/* SPDX-License-Identifier: GPL-2.0-only */
#include "unicast/babel/hellos.h"

#include "unicast/babel/neighbours.h"
#include "unicast/babel/routes.h"
#include "unicast/babel/sending.h"
#include "unicast/babel/updates.h"

/* A Hello that is sent ahead of time comes at least this part of the interval after the last. */
#define EARLIEST_DIVISOR 4
/* Up to this cost, a link has lost less than one Hello of a history's 16. */
#define LOSSLESS_COST 272
/* A node and its neighbours together send about one start-up Hello in this time, at most. */
#define STARTUP_HELLO_SLOT HC_MILLISECONDS(5)

/* Over a lossy link an IHU goes with each Hello (B). A link that has fallen silent is not one. */
static void send_ihu(hc_babel *babel, const hc_babel_neighbour *neighbour)
{
    const hc_babel_config *config = &babel->config;
    uint16_t rxcost = hc_babel_rxcost(babel, neighbour);
    bool is_lossy = rxcost != HC_BABEL_INFINITY &&
                    (rxcost > LOSSLESS_COST || neighbour->txcost > LOSSLESS_COST);
    if (!is_lossy && babel->hellos_sent % config->hellos_per_ihu != 0)
        return;
    hc_addr address = hc_entry_address(&neighbour->entry);
    hc_babel_tlv ihu = {HC_BABEL_IHU, .metric = rxcost,
                        .interval = config->hello_interval * config->hellos_per_ihu};
    /* A stand-in cannot be written, so that IHU names nobody, and goes to its neighbour alone. */
    ihu.is_wildcard = hc_is_stand_in(address);
    if (!ihu.is_wildcard)
        ihu.prefix = hc_babel_host_prefix(address);
    hc_babel_send(babel, ihu.is_wildcard ? address : HC_BROADCAST, &ihu);
}

/* The interval is a promise, so the jitter only shortens it. */
static void arm_hello(hc_babel *babel)
{
    hc_node *node = babel->node;
    hc_time interval = babel->config.hello_interval;
    if (hc_proactive_is_starting(&babel->proactive))
        hc_proactive_arm_next(&babel->proactive, &babel->hello, interval);
    hc_babel_hasten(&babel->hello, node->now + hc_node_early_period(node, interval));
}

/* A node that has just started ends its former routes, and asks for its neighbours' tables. */
static void introduce(hc_babel *babel)
{
    hc_babel_send(babel, HC_BROADCAST,
                  &(hc_babel_tlv){HC_BABEL_UPDATE, .is_wildcard = true, .metric = HC_BABEL_INFINITY,
                                  .interval = hc_babel_update_interval(babel)});
    hc_babel_send(babel, HC_BROADCAST,
                  &(hc_babel_tlv){HC_BABEL_ROUTE_REQUEST, .is_wildcard = true});
}

/* Smoothed metrics move with time alone, so the routes are selected anew at this pace too. */
static void send_multicast_hello(void *context)
{
    hc_babel *babel = context;
    hc_babel_send(babel, HC_BROADCAST,
                  &(hc_babel_tlv){HC_BABEL_HELLO, .seqno = babel->hello_seqno++,
                                  .interval = babel->config.hello_interval});
    if (babel->hellos_sent == 0 && babel->sources.count == 0)
        introduce(babel);
    for (hc_babel_neighbour *n = hc_table_first(&babel->neighbours); n; n = hc_entry_next(n))
        if (n->hellos_heard > 0)
            send_ihu(babel, n);
    hc_babel_send_update(babel, HC_BROADCAST, hc_babel_host_prefix(babel->node->address));
    hc_babel_flush(babel, HC_BROADCAST);
    babel->hellos_sent++;
    babel->last_hello = babel->node->now;
    arm_hello(babel);
    hc_babel_reselect(babel, NULL);
}

static hc_time startup_hello_interval(const hc_babel *babel)
{
    hc_time shortest = STARTUP_HELLO_SLOT * (babel->neighbours.count + 1);
    hc_time interval = babel->config.startup_hello_interval;
    return interval > shortest ? interval : shortest;
}

/* It takes about a hundred Hellos to tell weak links apart. These are unscheduled (3.4.1). */
static void send_startup_hello(void *context)
{
    hc_babel *babel = context;
    hc_node *node = babel->node;
    if (!hc_proactive_is_starting(&babel->proactive))
        return;
    hc_babel_send(babel, HC_BROADCAST,
                  &(hc_babel_tlv){HC_BABEL_HELLO, .seqno = babel->hello_seqno++});
    hc_babel_flush(babel, HC_BROADCAST);
    hc_timer_arm(&babel->startup_hello,
                 node->now + hc_node_jittered_period(node, startup_hello_interval(babel)));
}

static void arm_unicast_hello(hc_babel *babel)
{
    hc_node *node = babel->node;
    hc_time interval = babel->config.unicast_hello_interval;
    if (interval > 0)
        hc_timer_arm(&babel->unicast_hello,
                     node->now + hc_node_early_period(node, interval > HC_BABEL_CENTISECOND
                                                                ? interval
                                                                : HC_BABEL_CENTISECOND));
}

static void send_unicast_hellos(void *context)
{
    hc_babel *babel = context;
    for (hc_babel_neighbour *n = hc_table_first(&babel->neighbours); n; n = hc_entry_next(n)) {
        if (n->cost == HC_BABEL_INFINITY)
            continue;
        hc_addr to = hc_entry_address(&n->entry);
        hc_babel_send(babel, to,
                      &(hc_babel_tlv){HC_BABEL_HELLO, .is_unicast = true,
                                      .seqno = n->unicast_seqno++,
                                      .interval = babel->config.unicast_hello_interval});
        hc_babel_flush(babel, to);
    }
    arm_unicast_hello(babel);
}

void hc_babel_hasten_hello(hc_babel *babel)
{
    hc_time earliest = babel->last_hello + babel->config.hello_interval / EARLIEST_DIVISOR;
    hc_time now = babel->node->now;
    hc_babel_hasten(&babel->hello,
                    (earliest > now ? earliest : now) + hc_babel_urgent_delay(babel, HC_BROADCAST));
}

void hc_babel_hellos_start(hc_babel *babel)
{
    hc_node *node = babel->node;
    babel->hello_seqno = hc_node_first_sequence(node);
    babel->last_hello = node->now;
    hc_timer_init(&babel->hello, &node->timers, send_multicast_hello, babel);
    hc_timer_init(&babel->unicast_hello, &node->timers, send_unicast_hellos, babel);
    hc_timer_init(&babel->startup_hello, &node->timers, send_startup_hello, babel);
    hc_proactive_arm_first(&babel->proactive, &babel->hello, babel->config.hello_interval);
    arm_unicast_hello(babel);
    if (babel->config.startup_hello_interval > 0)
        hc_timer_arm(&babel->startup_hello,
                     node->now + hc_node_jitter(node, startup_hello_interval(babel)));
}

void hc_babel_hellos_stop(hc_babel *babel)
{
    hc_timer_cancel(&babel->hello);
    hc_timer_cancel(&babel->startup_hello);
    hc_timer_cancel(&babel->unicast_hello);
}
