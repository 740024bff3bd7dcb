/* SPDX-License-Identifier: GPL-2.0-only */
#include "smf/relay_sets.h"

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

/* A neighbour's own word on its priority is fresher than another's report of it. */
static bool outranks_self(const hc_neighbourhood *hood, hc_peer peer)
{
    const hc_neighbour *neighbour = hc_neighbourhood_find(hood, peer.address);
    return hc_outranks(neighbour ? neighbour->peer : peer, hood->self);
}

typedef struct reached_node {
    hc_entry entry;
    bool leads_on; /* it outranks this node */
    bool is_spent; /* a neighbour whose links have been followed */
} reached_node;

/* Returns whether that is news. */
static bool reach(const hc_neighbourhood *hood, hc_table *reached, hc_peer peer)
{
    if (hc_table_find(reached, HC_KEY1(peer.address)))
        return false;
    reached_node *node = hc_table_put(reached, HC_KEY1(peer.address), HC_NEVER);
    if (node)
        node->leads_on = outranks_self(hood, peer);
    return node != NULL;
}

/* Follows a neighbour's links: towards it until it is reached, and then once away from it. */
static bool follow_links(const hc_neighbourhood *hood, hc_table *reached, const hc_neighbour *n)
{
    reached_node *node = hc_table_find(reached, HC_KEY1(n->peer.address));
    for (size_t i = 0; !node && i < n->link_count; i++) {
        const reached_node *beyond = hc_table_find(reached, HC_KEY1(n->links[i].address));
        if (beyond && beyond->leads_on)
            return reach(hood, reached, n->peer);
    }
    if (!node || !node->leads_on || node->is_spent)
        return false;
    node->is_spent = true;
    for (size_t i = 0; i < n->link_count; i++)
        reach(hood, reached, n->links[i]);
    return true;
}

/* Whether `start` reaches every neighbour over nodes that outrank this one (RFC 6621, A.4). */
static bool is_bypassed(const hc_neighbourhood *hood, const hc_neighbour *start)
{
    static const hc_table_type type = {.entry_size = sizeof(reached_node)};
    hc_table reached;
    hc_table_init(&reached, hood->node, &type, NULL, UINT32_MAX);
    const hc_neighbour *missing = hc_neighbourhood_first(hood);
    for (bool has_grown = reach(hood, &reached, start->peer); has_grown && missing;) {
        has_grown = false;
        for (hc_neighbour *n = hc_neighbourhood_first(hood); n; n = hc_neighbour_next(n))
            has_grown |= follow_links(hood, &reached, n);
        while (missing && hc_table_find(&reached, HC_KEY1(missing->peer.address)))
            missing = hc_neighbour_next(missing);
    }
    hc_table_clear(&reached);
    return missing == NULL;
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
