/* SPDX-License-Identifier: GPL-2.0-only */
/* What a node tells its neighbours of its place among the clusters. */
#ifndef HC_CLUSTER_HELLO_H
#define HC_CLUSTER_HELLO_H

#include "base/wire.h"

/* In a plane, a node has at most five heads, and a head at most 18 others within two hops. */
#define HC_MAX_HEADS 24
#define HC_CLUSTER_HELLO_MAX (4 + 5 * HC_MAX_HEADS)

typedef struct hc_head {
    hc_addr address;
    uint8_t code; /* 0 where there are no codes */
} hc_head;

typedef struct hc_cluster_hello {
    hc_cluster_role role;
    bool is_pinned;
    uint8_t degree;
    /*
     * The node's own head is first. Then come the other heads that it is next to or, if it is one
     * itself, those that it shares a gateway with.
     */
    size_t head_count;
    hc_head heads[HC_MAX_HEADS];
} hc_cluster_hello;

bool hc_cluster_hello_lists(const hc_cluster_hello *hello, hc_addr head);
/* Does nothing if it is listed already, or there is no room. */
void hc_cluster_hello_add(hc_cluster_hello *hello, hc_head head);

void hc_cluster_hello_encode(const hc_cluster_hello *hello, hc_writer *writer);
/* False if it is malformed. More may follow it. */
bool hc_cluster_hello_decode(hc_cluster_hello *hello, hc_reader *reader, hc_addr from);

#endif
