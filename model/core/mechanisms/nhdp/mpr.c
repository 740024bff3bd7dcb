/* SPDX-License-Identifier: GPL-2.0-only */
#include "mechanisms/nhdp/mpr.h"

#include "base/rules.h"
#include "mechanisms/nhdp/chart.h"

static bool is_willing(const hc_neighbour *neighbour)
{
    return neighbour->peer.priority != HC_PRIORITY_NEVER;
}

/* A target is a node two hops away, and its providers are the willing neighbours that reach it. */
static void find_targets(hc_chart *chart)
{
    for (size_t place = 0; place < chart->degree; place++) {
        hc_neighbour *n = chart->nodes[place].neighbour;
        for (size_t i = 0; i < n->link_count && is_willing(n); i++) {
            hc_charted *target = hc_chart_at(chart, n->links[i]);
            target->has_other_provider = target->provider != NULL;
            target->provider = n;
        }
    }
}

static void strike_targets_of(hc_chart *chart, const hc_neighbour *relay)
{
    for (size_t i = 0; i < relay->link_count; i++)
        hc_chart_at(chart, relay->links[i])->is_reached = true;
}

static bool is_open(const hc_charted *node)
{
    return !node->neighbour && !node->is_reached;
}

static size_t count_targets_of(hc_chart *chart, const hc_neighbour *neighbour)
{
    size_t count = 0;
    for (size_t i = 0; i < neighbour->link_count; i++)
        count += is_open(hc_chart_at(chart, neighbour->links[i]));
    return count;
}

static hc_relay_candidate describe(hc_node *node, const hc_neighbour *n, size_t targets)
{
    return (hc_relay_candidate){hc_node_link(node, n->peer.address), n->peer.priority, targets,
                                n->link_count};
}

/* The highest priority, then the most targets reached; of equals, the higher address. */
static bool is_better(hc_node *node, const hc_neighbour *a, size_t a_targets, const hc_neighbour *b,
                      size_t b_targets)
{
    if (HC_RULE(node, prefers_relay)) {
        hc_relay_candidate first = describe(node, a, a_targets);
        hc_relay_candidate second = describe(node, b, b_targets);
        return node->protocol->changes->prefers_relay(node, &first, &second);
    }
    bool targets_decide = a->peer.priority == b->peer.priority && a_targets != b_targets;
    return targets_decide ? a_targets > b_targets : hc_outranks(a->peer, b->peer);
}

static hc_neighbour *best_provider(hc_chart *chart)
{
    hc_neighbour *best = NULL;
    size_t best_count = 0;
    for (hc_charted *c = chart->nodes; c < chart->nodes + chart->degree; c++) {
        hc_neighbour *n = c->neighbour;
        size_t count = is_willing(n) && !c->is_spent ? count_targets_of(chart, n) : 0;
        c->is_spent = count == 0;
        if (count == 0)
            continue;
        if (!best || is_better(chart->node, n, count, best, best_count)) {
            best = n;
            best_count = count;
        }
    }
    return best;
}

/* Without memory, every willing neighbour is chosen. */
void hc_select_mprs(hc_neighbourhood *hood)
{
    hc_chart chart;
    bool has_chart = hc_chart_init(&chart, hood);
    for (hc_neighbour *n = hc_neighbourhood_first(hood); n; n = hc_neighbour_next(n))
        n->is_mpr = has_chart ? n->peer.priority == HC_PRIORITY_ALWAYS : is_willing(n);
    if (!has_chart)
        return;
    find_targets(&chart);
    for (size_t place = chart.degree; place < chart.count; place++)
        if (!chart.nodes[place].has_other_provider)
            chart.nodes[place].provider->is_mpr = true;
    for (size_t place = 0; place < chart.degree; place++)
        if (chart.nodes[place].neighbour->is_mpr)
            strike_targets_of(&chart, chart.nodes[place].neighbour);
    for (hc_neighbour *best; (best = best_provider(&chart)) != NULL;) {
        best->is_mpr = true;
        strike_targets_of(&chart, best);
    }
    hc_chart_free(&chart);
}

size_t hc_count_two_hop_nodes(const hc_neighbourhood *hood)
{
    hc_chart chart;
    if (!hc_chart_init(&chart, hood))
        return 0;
    find_targets(&chart);
    hc_chart_free(&chart);
    return chart.count - chart.degree;
}
