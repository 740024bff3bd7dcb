/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef HC_NHDP_CHART_H
#define HC_NHDP_CHART_H

/* All nodes within two hops, with room for a search's marks. It is made anew for each search. */
#include "mechanisms/nhdp/neighbours.h"

/* A chart of up to so many links needs no allocation. */
#define HC_CHART_ROOM 384

typedef struct hc_charted {
    hc_peer peer;            /* a neighbour's own word on its priority, or else the first report */
    hc_neighbour *neighbour; /* NULL for a node two hops away */
    hc_neighbour *provider;
    bool has_other_provider, is_reached, is_spent;
} hc_charted;

typedef struct hc_chart {
    hc_node *node;
    hc_charted *nodes; /* the symmetric neighbours first */
    size_t count, degree;
    uint32_t *slots; /* by hash: one more than a place in `nodes`, or 0 */
    size_t slot_count;
    hc_charted own_nodes[HC_CHART_ROOM];
    uint32_t own_slots[HC_CHART_ROOM];
} hc_chart;

/* Starts with the neighbours. False without memory, and then it needs no freeing. */
bool hc_chart_init(hc_chart *chart, const hc_neighbourhood *hood);
void hc_chart_free(hc_chart *chart);
/* Finds or adds a node that a neighbour has a link to. */
hc_charted *hc_chart_at(hc_chart *chart, hc_peer peer);

#endif
