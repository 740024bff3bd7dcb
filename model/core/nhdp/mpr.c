/* SPDX-License-Identifier: GPL-2.0-only */
#include "nhdp/mpr.h"

/* A node two hops away that no relay reaches yet. */
typedef struct target {
    hc_entry entry;
    hc_neighbour *provider;
    bool has_other_provider;
} target;

static bool is_willing(const hc_neighbour *neighbour)
{
    return neighbour->peer.priority != HC_PRIORITY_NEVER;
}

/* Without memory for a target, its provider is taken to be the only one. */
static void find_targets(const hc_neighbourhood *hood, hc_table *targets, bool may_choose)
{
    static const hc_table_type type = {.entry_size = sizeof(target)};
    hc_table_init(targets, hood->node, &type, NULL, HC_HELLO_MAX_LINKS * HC_HELLO_MAX_LINKS);
    for (hc_neighbour *n = hc_neighbourhood_first(hood); n; n = hc_neighbour_next(n)) {
        for (size_t i = 0; i < n->link_count && is_willing(n); i++) {
            if (hc_neighbourhood_find(hood, n->links[i].address))
                continue;
            target *t = hc_table_put(targets, HC_KEY1(n->links[i].address), HC_NEVER);
            if (t) {
                t->has_other_provider = t->provider != NULL;
                t->provider = n;
            } else if (may_choose) {
                n->is_mpr = true;
            }
        }
    }
}

static void strike_targets_of(const hc_neighbour *relay, hc_table *targets)
{
    for (size_t i = 0; i < relay->link_count; i++) {
        target *t = hc_table_find(targets, HC_KEY1(relay->links[i].address));
        if (t)
            hc_entry_remove(t);
    }
}

static size_t count_targets_of(const hc_neighbour *neighbour, const hc_table *targets)
{
    size_t count = 0;
    for (size_t i = 0; i < neighbour->link_count; i++)
        count += hc_table_find(targets, HC_KEY1(neighbour->links[i].address)) != NULL;
    return count;
}

/* The highest priority, then the most targets reached; of equals, the higher address. */
static hc_neighbour *best_provider(const hc_neighbourhood *hood, const hc_table *targets)
{
    hc_neighbour *best = NULL;
    size_t best_count = 0;
    for (hc_neighbour *n = hc_neighbourhood_first(hood); n; n = hc_neighbour_next(n)) {
        size_t count = is_willing(n) ? count_targets_of(n, targets) : 0;
        if (count == 0)
            continue;
        bool count_decides = best && n->peer.priority == best->peer.priority && count != best_count;
        if (!best || (count_decides ? count > best_count : hc_outranks(n->peer, best->peer))) {
            best = n;
            best_count = count;
        }
    }
    return best;
}

void hc_select_mprs(hc_neighbourhood *hood)
{
    for (hc_neighbour *n = hc_neighbourhood_first(hood); n; n = hc_neighbour_next(n))
        n->is_mpr = n->peer.priority == HC_PRIORITY_ALWAYS;
    hc_table targets;
    find_targets(hood, &targets, true);
    for (target *t = hc_table_first(&targets); t; t = hc_entry_next(t))
        if (!t->has_other_provider)
            t->provider->is_mpr = true;
    for (hc_neighbour *n = hc_neighbourhood_first(hood); n; n = hc_neighbour_next(n))
        if (n->is_mpr)
            strike_targets_of(n, &targets);
    for (hc_neighbour *best; (best = best_provider(hood, &targets)) != NULL;) {
        best->is_mpr = true;
        strike_targets_of(best, &targets);
    }
    hc_table_clear(&targets);
}

size_t hc_count_two_hop_nodes(const hc_neighbourhood *hood)
{
    hc_table targets;
    find_targets(hood, &targets, false);
    size_t count = targets.count;
    hc_table_clear(&targets);
    return count;
}
