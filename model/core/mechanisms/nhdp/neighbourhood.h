/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The two-hop neighbourhood: sensed by HELLOs (RFC 6130), or borrowed from a unicast protocol that
 * senses it already.
 */
#ifndef HC_NHDP_NEIGHBOURHOOD_H
#define HC_NHDP_NEIGHBOURHOOD_H

#include "base/table.h"
#include "mechanisms/nhdp/hello.h"

typedef struct hc_neighbourhood_config {
    hc_time hello_interval;
    uint32_t hold_intervals;
    uint32_t priority;
    bool ranks_by_degree;
} hc_neighbourhood_config;

extern const hc_param_field hc_neighbourhood_params[3];
extern const hc_param_field hc_degree_params[1];

typedef struct hc_peer {
    hc_addr address;
    uint8_t priority;
} hc_peer;

typedef struct hc_neighbour {
    hc_entry entry;
    hc_peer peer;
    hc_time heard_until;
    hc_time symmetric_until;
    bool is_selector; /* it has chosen this node as a multipoint relay */
    bool is_mpr;      /* this node has chosen it */
    hc_peer *links;   /* its symmetric neighbours, other than this node */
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

void hc_neighbourhood_start(hc_neighbourhood *hood, hc_node *node, hc_smf_type type);
void hc_neighbourhood_stop(hc_neighbourhood *hood);
bool hc_neighbourhood_receive(hc_neighbourhood *hood, hc_addr from, hc_reader *packet);

/*
 * Call this before looking at the neighbourhood, with `with_links` to look beyond one hop. Returns
 * whether it may have changed since the last call.
 */
bool hc_neighbourhood_refresh(hc_neighbourhood *hood, bool with_links);

/* These know symmetric neighbours only. */
hc_neighbour *hc_neighbourhood_find(const hc_neighbourhood *hood, hc_addr address);
hc_neighbour *hc_neighbourhood_first(const hc_neighbourhood *hood);
hc_neighbour *hc_neighbour_next(const hc_neighbour *neighbour);
size_t hc_neighbourhood_degree(const hc_neighbourhood *hood);

/* By priority, then by address (RFC 6621, A.4). */
static inline bool hc_outranks(hc_peer a, hc_peer b)
{
    return a.priority != b.priority ? a.priority > b.priority : a.address > b.address;
}

#endif
