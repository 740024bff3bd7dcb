/* SPDX-License-Identifier: GPL-2.0-only */
/* Clusterheads, gateways and gateway pairs (CGSR II.A and II.C), from periodic HELLOs. */
#ifndef HC_CLUSTER_CLUSTERS_H
#define HC_CLUSTER_CLUSTERS_H

#include "base/table.h"
#include "mechanisms/clusters/hello.h"

enum {
    HC_LEAST_CHANGE,
    HC_REELECTION
};
enum {
    HC_LOWEST_ID,
    HC_HIGHEST_DEGREE
};

typedef struct hc_cluster_config {
    uint32_t scheme;
    uint32_t rank;
} hc_cluster_config;

extern const hc_param_field hc_cluster_params[2];

/* The owner puts, renews and removes these, and may have more in each. */
typedef struct hc_cluster_neighbour {
    hc_entry entry;
    hc_cluster_hello hello;
    uint32_t deaf_hellos; /* in a row, in which a head has shown that it missed the node's own */
} hc_cluster_neighbour;

typedef struct hc_clusters {
    hc_cluster_config config;
    hc_node *node;
    hc_table neighbours; /* by address */
    hc_cluster_hello own;
    uint8_t code; /* that the node has, or would have, as a head */
    hc_time listens_until;
    bool was_undecided; /* in its last HELLO */
    bool is_borrowed; /* the layer below elects the heads, and keeps to the links that it serves */
} hc_clusters;

/* `interval` is that of the HELLOs. */
void hc_clusters_start(hc_clusters *clusters, hc_node *node, const hc_table_type *neighbours,
                       void *owner, hc_time interval);
void hc_clusters_stop(hc_clusters *clusters);

/* Takes or gives up the role of a head, and brings `own` up to date. Before each HELLO. */
void hc_clusters_decide(hc_clusters *clusters);
/* The same without the election, for when the neighbours have changed. */
void hc_clusters_review(hc_clusters *clusters);

/* After a neighbour's HELLO: doubts the link to a head that does not seem to hear this node. */
void hc_clusters_check_head(hc_clusters *clusters, hc_cluster_neighbour *neighbour);

/* Whether it takes the node and this neighbour together to join their clusters. */
bool hc_clusters_is_pair(const hc_clusters *clusters, const hc_cluster_neighbour *neighbour);

hc_standing hc_clusters_standing(const hc_clusters *clusters, hc_addr address);

static inline bool hc_is_head(const hc_cluster_hello *hello)
{
    return hello->role == HC_ROLE_HEAD;
}

#endif
