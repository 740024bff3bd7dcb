/* SPDX-License-Identifier: GPL-2.0-only */
#include "mechanisms/nhdp/chart.h"

#include <string.h>

hc_charted *hc_chart_at(hc_chart *chart, hc_peer peer)
{
    size_t slot = hc_key_hash(HC_KEY1(peer.address), (uint32_t)chart->slot_count);
    for (; chart->slots[slot] != 0; slot = slot + 1 < chart->slot_count ? slot + 1 : 0)
        if (hc_addr_equal(chart->nodes[chart->slots[slot] - 1].peer.address, peer.address))
            return &chart->nodes[chart->slots[slot] - 1];
    hc_charted *added = &chart->nodes[chart->count++];
    chart->slots[slot] = (uint32_t)chart->count;
    *added = (hc_charted){.peer = peer};
    return added;
}

bool hc_chart_init(hc_chart *chart, const hc_neighbourhood *hood)
{
    size_t most = 1;
    for (hc_neighbour *n = hc_neighbourhood_first(hood); n; n = hc_neighbour_next(n))
        most += 1 + n->link_count;
    bool fits = most <= HC_CHART_ROOM;
    chart->node = hood->node;
    chart->count = 0;
    chart->slot_count = most;
    chart->nodes =
        fits ? chart->own_nodes
             : hc_node_allocate(hood->node, most * (sizeof(hc_charted) + sizeof(uint32_t)));
    if (!chart->nodes)
        return false;
    chart->slots =
        memset(fits ? chart->own_slots : (void *)(chart->nodes + most), 0, most * sizeof(uint32_t));
    for (hc_neighbour *n = hc_neighbourhood_first(hood); n; n = hc_neighbour_next(n))
        hc_chart_at(chart, n->peer)->neighbour = n;
    chart->degree = chart->count;
    return true;
}

void hc_chart_free(hc_chart *chart)
{
    if (chart->nodes != chart->own_nodes)
        hc_node_release(chart->node, chart->nodes);
}
