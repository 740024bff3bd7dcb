/* SPDX-License-Identifier: GPL-2.0-only */
#include "unicast/babel/sources.h"

void hc_babel_sources_start(hc_babel *babel)
{
    static const hc_table_type sources = {.entry_size = sizeof(hc_babel_source)};
    hc_table_init(&babel->sources, babel->node, &sources, babel,
                  babel->proactive.config.table_limit);
}

const hc_babel_source *hc_babel_find_source(const hc_babel *babel, hc_babel_prefix prefix,
                                            uint64_t router_id)
{
    return hc_table_find(&babel->sources, hc_babel_source_key(prefix, router_id));
}

static bool is_strictly_better(uint16_t seqno, uint16_t metric, const hc_babel_source *source)
{
    return !source || hc_sequence_is_newer(seqno, source->seqno) ||
           (seqno == source->seqno && metric < source->metric);
}

/* The feasibility condition (3.5.1). */
bool hc_babel_is_feasible(const hc_babel *babel, hc_babel_prefix prefix,
                          const hc_babel_route *route)
{
    return route->advertised_metric == HC_BABEL_INFINITY ||
           is_strictly_better(route->seqno, route->advertised_metric,
                              hc_babel_find_source(babel, prefix, route->router_id));
}

/* 3.7.3. A distance must outlast the routes that neighbours have from the update. */
bool hc_babel_maintain_distance(hc_babel *babel, const hc_babel_tlv *update)
{
    const hc_babel_config *config = &babel->config;
    hc_time expiry = (hc_time)(config->route_expiry_intervals * (double)update->interval);
    hc_key key = hc_babel_source_key(update->prefix, update->router_id);
    bool is_better =
        is_strictly_better(update->seqno, update->metric, hc_table_find(&babel->sources, key));
    hc_babel_source *source = hc_table_put(
        &babel->sources, key, expiry > config->source_gc_time ? expiry : config->source_gc_time);
    if (source && is_better) {
        source->seqno = update->seqno;
        source->metric = update->metric;
    }
    return source != NULL;
}
