/* SPDX-License-Identifier: GPL-2.0-only */
/* Which links count: HELLOs (7, 8), link-layer notification (13) and hysteresis (14). */
#ifndef HC_OLSR_LINKS_H
#define HC_OLSR_LINKS_H

#include "unicast/olsr/state.h"

void hc_olsr_links_start(hc_olsr *olsr);

/* For the hysteresis: each packet, before its messages. */
void hc_olsr_note_packet(hc_olsr *olsr, hc_addr from, uint16_t sequence);
void hc_olsr_take_hello(hc_olsr *olsr, hc_addr from, const hc_hello *hello);

/* The link layer's word that a link is broken. */
void hc_olsr_take_break(hc_olsr *olsr, hc_addr neighbour);

static inline hc_time hc_olsr_overdue_after(hc_time hello_interval)
{
    return hello_interval + hello_interval / 2;
}

/* It fits hc_behaviour. */
void hc_olsr_visit_neighbours(void *state, bool with_links, hc_neighbour_visitor *visit,
                              void *context);

#endif
