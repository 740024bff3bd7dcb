/* SPDX-License-Identifier: GPL-2.0-only */
/* The neighbours that a node has heard: their addresses, link addresses and signals. */
#ifndef HC_STACK_LINKS_H
#define HC_STACK_LINKS_H

#include "base/quality.h"
#include "base/table.h"
#include "hopcast-stack.h"

#define HC_RECENT_LINKS 64

/* Every frame asks for its sender, and this answers without a walk through the table's memory. */
typedef struct hc_recent_link {
    hc_link_address link_address;
    hc_addr address;
    struct hc_heard_link *link; /* or NULL */
} hc_recent_link;

typedef struct hc_links {
    hc_table by_link_address;
    hc_table by_address;
    hc_recent_link recent[HC_RECENT_LINKS];
    hc_time fades_until;
    double weakest, strongest; /* of all signals so far, in mW */
} hc_links;

static inline hc_key hc_link_key(hc_link_address link_address)
{
    return HC_KEY2((uint32_t)link_address, (uint32_t)(link_address >> 32));
}

void hc_links_init(hc_links *links, hc_node *owner, uint32_t limit);
void hc_links_clear(hc_links *links);

/* Notes a frame's signal. Returns its sender, or HC_NO_ADDRESS if that has never named itself. */
hc_addr hc_links_hear(hc_links *links, hc_time now, const hc_reception *from);
/* The frame's sender has this address. Returns the other that it had, or HC_NO_ADDRESS. */
hc_addr hc_links_name(hc_links *links, hc_time now, const hc_reception *from, hc_addr address);
void hc_links_forget(hc_links *links, hc_addr address);

/* Long before time 0 for an address that is not known. */
hc_time hc_links_last_heard(const hc_links *links, hc_addr address);
/* Whether some neighbour's signal has lately jumped from one frame to the next. */
bool hc_links_fade(const hc_links *links, hc_time now);

/* HC_NO_ADDRESS for a link address that is not known. */
hc_addr hc_links_owner(hc_links *links, hc_link_address link_address);
void hc_links_set_foreign(hc_links *links, hc_link_address link_address, bool is_foreign);
bool hc_links_is_foreign(const hc_links *links, hc_addr address);
hc_hop hc_links_hop(const hc_links *links, hc_addr address);
/* It leaves the cost at INFINITY. */
hc_link hc_links_describe(const hc_links *links, hc_addr address);
/* NULL for an address that is not known. */
hc_link_quality *hc_links_quality(const hc_links *links, hc_addr address);
hc_link hc_link_of(hc_addr address, hc_reception last);

#endif
