/* SPDX-License-Identifier: GPL-2.0-only */
#include "unicast/olsr/costs.h"

#include "base/quality.h"
#include "mechanisms/nhdp/chart.h"

#include <math.h>

#define LOST_INTERVALS 3

/* A HELLO stays valid long enough for the weakest link. A good one that falls silent ends sooner.
 */
static void end_if_silent(hc_olsr *olsr, hc_neighbour *n)
{
    hc_node *node = olsr->node;
    if (!node->needs.measures_links || hc_link_heard_share(node, n->peer.address) > 0)
        return;
    n->symmetric_until = n->heard_until = node->now;
    hc_time listed_as_lost = LOST_INTERVALS * olsr->hood.config.hello_interval;
    if (n->entry.timer.deadline > node->now + listed_as_lost)
        hc_entry_renew(n, listed_as_lost);
}

/* One HELLO can cross the weakest link, and would make it look good to the whole network. */
static bool is_proven(const hc_olsr *olsr, hc_addr neighbour)
{
    return !olsr->node->needs.measures_links || hc_link_is_measured(olsr->node, neighbour);
}

bool hc_olsr_review_costs(hc_olsr *olsr, bool is_for_tc)
{
    bool has_changed = false;
    for (hc_neighbour *n = hc_table_first(&olsr->hood.table); n; n = hc_entry_next(n)) {
        end_if_silent(olsr, n);
        double cost = hc_neighbour_is_symmetric(n) && is_proven(olsr, n->peer.address)
                          ? hc_link_cost(olsr->node, n->peer.address)
                          : INFINITY;
        uint8_t code = hc_olsr_encode_cost(cost);
        if (code != n->peer.quality && (is_for_tc || code == 0 || n->peer.quality == 0)) {
            n->peer.quality = code;
            has_changed = true;
        }
    }
    olsr->routes_are_stale |= has_changed;
    return has_changed;
}

/* The cheapest way to a node that is dearer than those chosen for it so far. */
typedef struct target {
    double chosen_cost, next_cost;
    size_t chosen_place, next_place; /* of the neighbour in the chart, plus 1; they break ties */
} target;

static void offer(target *t, double cost, size_t place)
{
    bool is_unchosen = cost > t->chosen_cost || (cost == t->chosen_cost && place > t->chosen_place);
    if (is_unchosen && (t->next_place == 0 || cost < t->next_cost)) {
        t->next_cost = cost;
        t->next_place = place;
    }
}

/* A neighbour is a target too, of the ways that are cheaper than its own link. */
static void offer_ways_over(hc_chart *chart, target *targets, size_t place)
{
    const hc_neighbour *n = chart->nodes[place].neighbour;
    for (size_t i = 0; i < n->link_count && n->peer.priority != HC_PRIORITY_NEVER; i++) {
        const hc_charted *end = hc_chart_at(chart, n->links[i]);
        double cost =
            hc_olsr_decode_cost(n->peer.quality) + hc_olsr_decode_cost(n->links[i].quality);
        if (cost < (end->neighbour ? hc_olsr_decode_cost(end->neighbour->peer.quality) : INFINITY))
            offer(&targets[end - chart->nodes], cost, place + 1);
    }
}

/* Without memory, the relays stay as RFC 3626 has chosen them. */
static void choose_relays(hc_olsr *olsr)
{
    hc_chart chart;
    if (!hc_chart_init(&chart, &olsr->hood))
        return;
    target *targets = hc_node_allocate(olsr->node, chart.slot_count * sizeof *targets);
    for (size_t place = 0; targets && place < chart.degree; place++)
        chart.nodes[place].neighbour->is_mpr =
            chart.nodes[place].peer.priority == HC_PRIORITY_ALWAYS;
    for (uint32_t round = 0; targets && round < olsr->config.mpr_coverage; round++) {
        for (size_t place = 0; place < chart.degree; place++)
            offer_ways_over(&chart, targets, place);
        for (target *t = targets; t < targets + chart.count; t++) {
            if (t->next_place == 0)
                continue;
            chart.nodes[t->next_place - 1].neighbour->is_mpr = true;
            *t = (target){.chosen_cost = t->next_cost, .chosen_place = t->next_place};
        }
    }
    hc_node_release(olsr->node, targets);
    hc_chart_free(&chart);
}

void hc_olsr_weigh_hello(hc_olsr *olsr, hc_hello *hello)
{
    choose_relays(olsr);
    hc_hello_link *link = hello->links;
    for (hc_neighbour *n = hc_table_first(&olsr->hood.table); n; n = hc_entry_next(n), link++) {
        double share =
            is_proven(olsr, link->address) ? hc_link_heard_share(olsr->node, link->address) : 0;
        link->heard_share = (uint8_t)hc_saturate_u32(share * UINT8_MAX);
        link->quality = n->peer.quality;
        link->is_mpr = n->is_mpr && link->status == HC_LINK_SYMMETRIC;
    }
}

void hc_olsr_take_report(hc_olsr *olsr, hc_addr from, const hc_hello *hello)
{
    double share = 0;
    for (size_t i = 0; i < hello->link_count; i++)
        if (hc_addr_equal(hello->links[i].address, olsr->node->address))
            share = (double)hello->links[i].heard_share / UINT8_MAX;
    hc_link_take_report(olsr->node, from, share);
}

static void follow_links(void *owner, const hc_shortest_route *over)
{
    hc_olsr *olsr = owner;
    if (!over) {
        for (hc_neighbour *n = hc_neighbourhood_first(&olsr->hood); n; n = hc_neighbour_next(n))
            hc_shortest_offer(&olsr->routes, n->peer.address, hc_olsr_decode_cost(n->peer.quality),
                              NULL);
        return;
    }
    const hc_neighbour *near = hc_table_find(&olsr->hood.table, over->entry.key);
    const hc_olsr_advertisement *told = hc_table_find(&olsr->topology, over->entry.key);
    if (near && near->peer.priority == HC_PRIORITY_NEVER)
        return;
    for (size_t i = 0; told && i < told->count; i++)
        hc_shortest_offer(&olsr->routes, told->links[i].address,
                          hc_olsr_decode_cost(told->links[i].quality), over);
    for (size_t i = 0; near && !told && i < near->link_count; i++)
        hc_shortest_offer(&olsr->routes, near->links[i].address,
                          hc_olsr_decode_cost(near->links[i].quality), over);
}

void hc_olsr_search_by_cost(hc_olsr *olsr)
{
    hc_shortest_search_by_cost(&olsr->routes, follow_links, olsr);
}
