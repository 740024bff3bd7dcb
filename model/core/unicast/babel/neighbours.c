/* SPDX-License-Identifier: GPL-2.0-only */
#include "unicast/babel/neighbours.h"

#include "base/quality.h"
#include "base/rules.h"
#include "unicast/babel/hellos.h"
#include "unicast/babel/routes.h"

/* The Hellos of one kind that a history holds (A.1). */
#define HISTORY_LENGTH 16
/* So many lost Hellos in a row are taken for a restart. A weak link often loses the 16 of A.1. */
#define RESTART_GAP 64

typedef struct probation {
    double share;      /* of ProbationHellos */
    double most_tries; /* that it may lead to */
} probation;

/* Its limit leaves room for several such links below the infinite metric. */
static const probation of_cost = {1, 40};
/* With a longer one a crowded network settles late; with a higher limit a weak link is given up. */
static const probation of_rxcost = {0.5, 12};

/*
 * A few lucky Hellos make a weak link look good. The metric that it gives would set a feasibility
 * distance that no true route meets, so a young link's expected retries count several times.
 */
static double add_probation(const hc_babel *babel, const hc_babel_neighbour *neighbour,
                            double tries, const probation *terms)
{
    if (tries >= terms->most_tries || HC_RULE(babel->node, link_cost))
        return tries;
    double doubt = terms->share * babel->config.probation_hellos / neighbour->hellos_heard;
    return fmin(tries + (tries - 1) * doubt * doubt, terms->most_tries);
}

/* A.2.2. The neighbour cannot know how few of its Hellos this rests on, so the doubt goes in. */
uint16_t hc_babel_rxcost(const hc_babel *babel, const hc_babel_neighbour *neighbour)
{
    double beta = hc_link_heard_share(babel->node, hc_entry_address(&neighbour->entry));
    double tries = beta > 0 ? 1 / beta : INFINITY;
    return hc_babel_cost(add_probation(babel, neighbour, tries, &of_rxcost));
}

/* 3.4.3 and A.2.2 */
static uint16_t compute_cost(const hc_babel *babel, const hc_babel_neighbour *neighbour)
{
    if (neighbour->txcost == HC_BABEL_INFINITY || neighbour->hellos_heard == 0 ||
        neighbour->is_lost)
        return HC_BABEL_INFINITY;
    double tries = hc_link_cost(babel->node, hc_entry_address(&neighbour->entry));
    return hc_babel_cost(add_probation(babel, neighbour, tries, &of_cost));
}

void hc_babel_recompute_cost(hc_babel *babel, hc_babel_neighbour *neighbour)
{
    uint16_t cost = compute_cost(babel, neighbour);
    if (cost == neighbour->cost)
        return;
    neighbour->cost = cost;
    hc_babel_reselect(babel, neighbour);
}

static void set_txcost(hc_babel *babel, hc_babel_neighbour *neighbour, uint16_t txcost)
{
    neighbour->txcost = txcost;
    double alpha = HC_BABEL_PERFECT_COST / fmax(txcost, HC_BABEL_PERFECT_COST);
    hc_link_take_report(babel->node, hc_entry_address(&neighbour->entry),
                        txcost == HC_BABEL_INFINITY ? 0 : alpha);
}

/* Forgets all that the neighbour has said. */
static void flush(hc_babel *babel, hc_babel_neighbour *neighbour)
{
    neighbour->hellos_heard = 0;
    neighbour->ihu_expires = HC_NEVER;
    set_txcost(babel, neighbour, HC_BABEL_INFINITY);
    hc_babel_recompute_cost(babel, neighbour);
    hc_babel_flush_routes(babel, neighbour);
}

static void arm(hc_babel_neighbour *neighbour)
{
    hc_timer_arm(&neighbour->entry.timer, neighbour->expires);
    hc_babel_hasten(&neighbour->entry.timer, neighbour->hello_due);
    hc_babel_hasten(&neighbour->entry.timer, neighbour->ihu_expires);
}

static void reach_deadline(void *owner, void *entry)
{
    hc_babel *babel = owner;
    hc_babel_neighbour *neighbour = entry;
    hc_time now = babel->node->now;
    if (neighbour->expires <= now) {
        flush(babel, neighbour);
        hc_entry_remove(neighbour);
        return;
    }
    if (neighbour->hello_due <= now)
        neighbour->hello_due = now + neighbour->hello_interval;
    if (neighbour->ihu_expires <= now) {
        neighbour->ihu_expires = HC_NEVER;
        set_txcost(babel, neighbour, HC_BABEL_INFINITY);
    }
    hc_babel_recompute_cost(babel, neighbour);
    arm(neighbour);
}

void hc_babel_neighbours_start(hc_babel *babel)
{
    static const hc_table_type type = {sizeof(hc_babel_neighbour), reach_deadline, NULL};
    hc_table_init(&babel->neighbours, babel->node, &type, babel,
                  babel->proactive.config.table_limit);
}

hc_babel_neighbour *hc_babel_meet(hc_babel *babel, hc_addr address)
{
    hc_babel_neighbour *neighbour = hc_table_find(&babel->neighbours, HC_KEY1(address));
    if (neighbour) {
        neighbour->is_lost = false;
        return neighbour;
    }
    hc_time lifetime = HISTORY_LENGTH * babel->config.hello_interval;
    neighbour = hc_table_put(&babel->neighbours, HC_KEY1(address), lifetime);
    if (neighbour) {
        neighbour->cost = neighbour->txcost = HC_BABEL_INFINITY;
        neighbour->hello_due = neighbour->ihu_expires = HC_NEVER;
        neighbour->hello_interval = babel->config.hello_interval;
        neighbour->expires = babel->node->now + lifetime;
    }
    return neighbour;
}

static bool has_rebooted(const hc_babel_neighbour *neighbour, uint16_t seqno)
{
    uint16_t expected = (uint16_t)(neighbour->hello_seqno + 1);
    return neighbour->hellos_heard > 0 && (uint16_t)(seqno - expected) >= RESTART_GAP &&
           (uint16_t)(expected - seqno) > HISTORY_LENGTH;
}

/* An unscheduled Hello uses up a seqno too, so it is a probe like any other. */
static void take_multicast_hello(hc_babel *babel, hc_babel_neighbour *from,
                                 const hc_babel_tlv *hello)
{
    if (has_rebooted(from, hello->seqno))
        flush(babel, from);
    if (hello->interval > 0) {
        from->hello_interval = hello->interval;
        from->hello_due = babel->node->now + hello->interval + hello->interval / 2;
    }
    if (from->hellos_heard == 0)
        hc_babel_hasten_hello(babel);
    else if (!hc_sequence_is_newer(hello->seqno, from->hello_seqno))
        return;
    from->hellos_heard++;
    from->hello_seqno = hello->seqno;
    hc_link_note_probe(babel->node, hc_entry_address(&from->entry), hello->seqno,
                       from->hello_interval);
}

/* 3.4.1 and A.1. A Unicast Hello keeps the entry, but says nothing of the cost (A.2.2). */
void hc_babel_take_hello(hc_babel *babel, hc_babel_neighbour *from, const hc_babel_tlv *hello)
{
    if (!hello->is_unicast)
        take_multicast_hello(babel, from, hello);
    hc_time interval = hello->interval > 0 ? hello->interval : from->hello_interval;
    hc_time expires = babel->node->now + HISTORY_LENGTH * interval + interval / 2;
    if (expires > from->expires)
        from->expires = expires;
    if (hc_is_stand_in(hc_entry_address(&from->entry)) && expires > babel->ipv6_until)
        babel->ipv6_until = expires;
    arm(from);
}

static bool is_about_this_node(const hc_babel *babel, const hc_babel_tlv *ihu)
{
    const hc_node *node = babel->node;
    if (ihu->interface_id != 0)
        return node->host->interface_id &&
               node->host->interface_id(node->context) == ihu->interface_id;
    return ihu->is_wildcard || hc_addr_equal(ihu->prefix.address, node->address);
}

/* 3.4.2 */
void hc_babel_take_ihu(hc_babel *babel, hc_babel_neighbour *from, const hc_babel_tlv *ihu)
{
    if (!is_about_this_node(babel, ihu))
        return;
    set_txcost(babel, from, ihu->metric);
    from->ihu_expires =
        babel->node->now + (hc_time)(babel->config.ihu_hold_intervals * (double)ihu->interval);
    arm(from);
}

void hc_babel_lose(void *state, hc_addr address)
{
    hc_babel *babel = state;
    hc_babel_neighbour *neighbour = hc_table_find(&babel->neighbours, HC_KEY1(address));
    bool is_broken = !hc_link_outlasts_failure(babel->node, address);
    if (neighbour) {
        neighbour->is_lost = is_broken;
        hc_babel_recompute_cost(babel, neighbour);
    }
    if (is_broken)
        hc_babel_lose_next_hop(babel, address);
}

/* No packet waits for this link, so the neighbour has until the next look at its cost to be heard.
 */
void hc_babel_control_failed(void *state, hc_addr address, hc_reader *message)
{
    hc_babel *babel = state;
    if (message->left > 0)
        babel->node->has_excused = true;
    else
        hc_babel_lose(babel, address);
}
