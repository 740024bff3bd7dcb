/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef HC_BEMRP_TREE_H
#define HC_BEMRP_TREE_H

/*
 * Joining, repair and pruning. Each node knows its distance from the source, and tells its children
 * of any change. So a subtree that is cut off answers no Join, and a loop counts itself out.
 */
#include "mechanisms/discovery/searches.h"
#include "mechanisms/trees/forest.h"

/* A distance that has grown so far has gone round a loop. */
#define HC_BEMRP_MAX_DEPTH 64

/* A Join is the discovery engine's request. */
#define HC_BEMRP_REPLY 6
#define HC_BEMRP_RESERVE 7
#define HC_BEMRP_DISTANCE 8

typedef struct hc_bemrp_router {
    hc_multicast multicast;
    hc_time reserve_wait;
    bool forwarders_rejoin;
    hc_time rebuild_time;
    hc_search_config search_config;
    hc_flood flood;
    hc_forest forest;
} hc_bemrp_router;

/* These fit hc_behaviour. */
void hc_bemrp_start(void *state, hc_node *node);
bool hc_bemrp_join(void *state, hc_addr group, hc_addr source);
void hc_bemrp_leave(void *state, hc_addr group, hc_addr source);

/* They take a message after its type, and return false for a malformed one. */
bool hc_bemrp_receive_graft(hc_bemrp_router *self, hc_addr from, uint8_t type, hc_reader *message);
bool hc_bemrp_receive_distance(hc_bemrp_router *self, hc_addr from, hc_reader *message);

#endif
