/* SPDX-License-Identifier: GPL-2.0-only */
#include "base/crossings.h"

void hc_crossings_start(hc_table *crossings, hc_node *node, uint32_t limit)
{
    static const hc_table_type type = {.entry_size = sizeof(hc_crossing)};
    hc_table_init(crossings, node, &type, NULL, limit);
}

hc_key hc_crossing_key(const hc_packet *packet, hc_addr next_hop)
{
    return HC_KEY4(packet->source, packet->destination,
                   (uint32_t)packet->identification << 16 | packet->fragment_offset,
                   hc_addr_to_key(next_hop) ^ (uint32_t)packet->protocol << 24);
}

hc_crossing *hc_crossing_find(const hc_table *crossings, const hc_packet *packet, hc_addr next_hop)
{
    return hc_table_find(crossings, hc_crossing_key(packet, next_hop));
}

hc_crossing *hc_crossing_note(hc_table *crossings, const hc_packet *packet, hc_addr next_hop,
                              hc_time lifetime)
{
    if (crossings->count == crossings->limit && !hc_crossing_find(crossings, packet, next_hop))
        hc_entry_remove(hc_table_first(crossings));
    hc_crossing *noted = hc_table_put(crossings, hc_crossing_key(packet, next_hop), lifetime);
    if (noted) {
        noted->count++;
        noted->ttl = packet->ttl;
        noted->time = crossings->node->now;
    }
    return noted;
}
