/* SPDX-License-Identifier: GPL-2.0-only */
/* The source's side: the receivers of each group, and how far away they are (SSMF 3.2.3). */
#ifndef HC_SSMF_RECEIVERS_H
#define HC_SSMF_RECEIVERS_H

#include "base/table.h"
#include "multicast/ssmf/messages.h"

typedef struct hc_receiver {
    hc_entry entry; /* by group and address */
    bool has_left;
    uint16_t sequence;
    hc_time contested_until; /* till then an older message may still arrive */
    uint8_t join_hops;
    uint8_t route_hops; /* 0 without a route; as of the last hc_receivers_read_routes */
} hc_receiver;

/* Counts of nodes by their distance in hops. */
typedef struct hc_rings {
    uint32_t count[UINT8_MAX + 1];
    uint8_t farthest; /* 0 if there are none */
} hc_rings;

void hc_rings_add(hc_rings *rings, uint8_t hops);

void hc_receivers_init(hc_table *receivers, hc_node *node, uint32_t limit);
void hc_receivers_register(hc_table *receivers, const hc_registration *registration);

/* Takes the distances of a group's receivers, and of all `nodes`, from the unicast protocol. */
void hc_receivers_read_routes(hc_table *receivers, hc_addr group, hc_rings *nodes);

/* A group's receivers: the first for NULL, otherwise the next. */
hc_receiver *hc_receivers_next(const hc_table *receivers, hc_addr group, const hc_receiver *after);

/* The larger of the two counts, for robustness (SSMF 3.2.3). */
static inline uint8_t hc_receiver_hops(const hc_receiver *receiver)
{
    return receiver->route_hops > receiver->join_hops ? receiver->route_hops : receiver->join_hops;
}

#endif
