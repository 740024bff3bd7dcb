/* SPDX-License-Identifier: GPL-2.0-only */
/* Which packets a node has given to which neighbours, so that it can end a loop. */
#ifndef HC_BASE_CROSSINGS_H
#define HC_BASE_CROSSINGS_H

#include "base/table.h"

/* Where packets may wait for routes, one that has come round tries the same link after this. */
#define HC_LOOP_PAUSE HC_MILLISECONDS(500)

typedef struct hc_crossing {
    hc_entry entry;
    uint32_t count;
    /* At the last time: */
    uint8_t ttl;
    hc_time time;
} hc_crossing;

void hc_crossings_start(hc_table *crossings, hc_node *node, uint32_t limit);

hc_key hc_crossing_key(const hc_packet *packet, hc_addr next_hop);
hc_crossing *hc_crossing_find(const hc_table *crossings, const hc_packet *packet, hc_addr next_hop);
/* In a full table the oldest makes room. NULL without memory. */
hc_crossing *hc_crossing_note(hc_table *crossings, const hc_packet *packet, hc_addr next_hop,
                              hc_time lifetime);

#endif
