/* SPDX-License-Identifier: GPL-2.0-only */
#include "multicast/smf/relay_sets.h"

#include "mechanisms/nhdp/chart.h"

/* Only for a selector; and a symmetric neighbour's copy rules out later ones (RFC 6621, B.2). */
static hc_verdict judge_by_selector(const hc_neighbourhood *hood, hc_addr from)
{
    const hc_neighbour *sender = hc_neighbourhood_find(hood, from);
    if (!sender)
        return HC_IGNORE;
    return sender->is_selector ? HC_RELAY : HC_DECLINE;
}

static bool has_selector(const hc_neighbourhood *hood)
{
    for (hc_neighbour *n = hc_neighbourhood_first(hood); n; n = hc_neighbour_next(n))
        if (n->is_selector)
            return true;
    return false;
}

static const hc_neighbour *best_neighbour(const hc_neighbourhood *hood)
{
    const hc_neighbour *best = hc_neighbourhood_first(hood);
    for (const hc_neighbour *n = best; n; n = hc_neighbour_next(n))
        if (hc_outranks(n->peer, best->peer))
            best = n;
    return best;
}

static bool has_unlinked_neighbours(const hc_neighbourhood *hood)
{
    size_t degree = hc_neighbourhood_degree(hood);
    for (hc_neighbour *n = hc_neighbourhood_first(hood); n; n = hc_neighbour_next(n)) {
        size_t shared = 0;
        for (size_t i = 0; i < n->link_count; i++)
            shared += hc_neighbourhood_find(hood, n->links[i].address) != NULL;
        if (shared + 1 < degree)
            return true;
    }
    return false;
}

/*
 * A multipoint relay that outranks its neighbours, or was chosen by the best (RFC 6621, C.1). That
 * alone can leave a network unconnected, so a node that outranks its neighbours also relays if it
 * could have been chosen: if two of them do not hear each other.
 */
static bool is_in_mpr_cds(const hc_neighbourhood *hood)
{
    const hc_neighbour *best = best_neighbour(hood);
    if (!best)
        return false;
    if (hc_outranks(hood->self, best->peer))
        return has_selector(hood) || has_unlinked_neighbours(hood);
    return best->is_selector;
}

static bool leads_on(const hc_neighbourhood *hood, const hc_charted *node)
{
    return node->is_reached && hc_outranks(node->peer, hood->self);
}

/*
 * Follows a neighbour's links: towards it until it is reached, and then once away from it. Returns
 * whether that changed anything.
 */
static bool follow_links(const hc_neighbourhood *hood, hc_chart *chart, hc_charted *node)
{
    const hc_neighbour *n = node->neighbour;
    bool was_reached = node->is_reached;
    for (size_t i = 0; i < n->link_count && !node->is_reached; i++)
        node->is_reached = leads_on(hood, hc_chart_at(chart, n->links[i]));
    if (node->is_spent || !leads_on(hood, node))
        return node->is_reached != was_reached;
    for (size_t i = 0; i < n->link_count; i++)
        hc_chart_at(chart, n->links[i])->is_reached = true;
    node->is_spent = true;
    return true;
}

/* Whether `start` reaches every neighbour over nodes that outrank this one (RFC 6621, A.4). */
static bool is_bypassed(const hc_neighbourhood *hood, const hc_neighbour *start)
{
    hc_chart chart;
    if (!hc_chart_init(&chart, hood))
        return false;
    hc_charted *first = hc_chart_at(&chart, start->peer);
    first->is_reached = true;
    size_t done = 0;
    for (bool has_grown = follow_links(hood, &chart, first); has_grown && done < chart.degree;) {
        has_grown = false;
        for (size_t place = 0; place < chart.degree; place++)
            has_grown |= follow_links(hood, &chart, &chart.nodes[place]);
        while (done < chart.degree && chart.nodes[done].is_reached)
            done++;
    }
    hc_chart_free(&chart);
    return done == chart.degree;
}

/*
 * It is enough to outrank the neighbours, as A.1 has it. A.4 would have the node outrank those two
 * hops away as well, and can leave a network unconnected.
 */
static bool is_in_essential_cds(const hc_neighbourhood *hood)
{
    if (hc_neighbourhood_degree(hood) < 2)
        return false;
    const hc_neighbour *best = best_neighbour(hood);
    return hc_outranks(hood->self, best->peer) || !is_bypassed(hood, best);
}

const hc_relay_set hc_classical_flooding = {.type = HC_SMF_TYPE_CF};
const hc_relay_set hc_source_based_mpr = {.type = HC_SMF_TYPE_SMPR, .judge = judge_by_selector};
const hc_relay_set hc_non_source_mpr = {.type = HC_SMF_TYPE_SMPR, .is_relay = has_selector};
const hc_relay_set hc_mpr_cds = {
    .type = HC_SMF_TYPE_MPRCDS, .needs_links = true, .is_relay = is_in_mpr_cds};
const hc_relay_set hc_essential_cds = {
    .type = HC_SMF_TYPE_ECDS, .needs_links = true, .is_relay = is_in_essential_cds};
