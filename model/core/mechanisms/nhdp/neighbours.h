/* SPDX-License-Identifier: GPL-2.0-only */
/* What a node knows of those within two hops. */
#ifndef HC_NHDP_NEIGHBOURS_H
#define HC_NHDP_NEIGHBOURS_H

#include "base/table.h"
#include "mechanisms/nhdp/hello.h"

typedef struct hc_neighbourhood_config {
    hc_time hello_interval;
    uint32_t hold_intervals;
    uint32_t priority;
    bool ranks_by_degree;
} hc_neighbourhood_config;

typedef struct hc_peer {
    hc_addr address;
    uint8_t priority;
    uint8_t quality; /* of the link to it, where OLSR weighs links; 0 if that is not to be used */
} hc_peer;

typedef struct hc_neighbour {
    hc_entry entry;
    hc_peer peer;
    hc_time heard_until;
    hc_time symmetric_until;
    hc_time selector_until; /* kept by OLSR, where a choice outlasts the HELLO that revokes it */
    hc_time last_heard;     /* kept by OLSR: of a message, or of a packet to be relayed */
    bool is_selector;       /* it has chosen this node as a multipoint relay */
    bool is_mpr;            /* this node has chosen it */
    hc_peer *links;         /* its symmetric neighbours, other than this node */
    size_t link_count, link_room;
} hc_neighbour;

typedef struct hc_neighbourhood {
    hc_neighbourhood_config config;
    hc_node *node;
    hc_smf_type type;
    bool is_borrowed;
    hc_peer self; /* as the neighbours know it */
    hc_table table;
    hc_timer next_hello;
    hc_time unchanged_until;
} hc_neighbourhood;

bool hc_neighbour_is_symmetric(const hc_neighbour *neighbour);

/* These know symmetric neighbours only. */
hc_neighbour *hc_neighbourhood_find(const hc_neighbourhood *hood, hc_addr address);
hc_neighbour *hc_neighbourhood_first(const hc_neighbourhood *hood);
hc_neighbour *hc_neighbour_next(const hc_neighbour *neighbour);
size_t hc_neighbourhood_degree(const hc_neighbourhood *hood);

/* By priority, then by address (RFC 6621, A.4). */
static inline bool hc_outranks(hc_peer a, hc_peer b)
{
    return a.priority != b.priority ? a.priority > b.priority : hc_addr_less(b.address, a.address);
}

#endif
