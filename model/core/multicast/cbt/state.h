/* SPDX-License-Identifier: GPL-2.0-only */
/* A node's part in the core-based trees (CGSR, section V). */
#ifndef HC_CBT_STATE_H
#define HC_CBT_STATE_H

#include "base/rate_limit.h"
#include "mechanisms/trees/forest.h"
#include "multicast/cbt/messages.h"

#define HC_CBT_MAX_HOPS 64
/* Of what waits for a route. */
#define HC_CBT_RETRY_INTERVAL HC_MILLISECONDS(50)

enum {
    HC_GRAFT_BY_ACK,
    HC_GRAFT_BY_REQUEST
};

typedef struct hc_cbt_config {
    uint32_t graft;
    hc_addr directory;
    hc_time announce_interval;
    hc_time core_wait;
    hc_time join_timeout;
    hc_time probe_interval;
    bool rejoins_on_role;
    hc_time replay_time;
} hc_cbt_config;

/* Its deadline is its next review. */
typedef struct hc_cbt_branch {
    hc_junction junction;
    hc_addr core;
    bool is_member;
    hc_time claims_at; /* for a member that knows no core; otherwise 0 */
    hc_time next_request;
    uint32_t requests; /* since it last had an upstream */
    hc_time next_probe;
} hc_cbt_branch;

typedef struct hc_cbt {
    hc_multicast multicast;
    hc_cbt_config config;
    hc_node *node;
    hc_forest forest;
    hc_table cores;    /* by group */
    hc_table offices;  /* the groups that this node is the core of */
    hc_table requests; /* by group and joiner: where the last came from */
    hc_table stalled;  /* by group, joiner and type */
    hc_table quits;    /* by group and neighbour, until they are acknowledged; and dismissals */
    hc_table parked;   /* packets, by ticket */
    hc_table recent;   /* packets for a new child, by ticket */
    hc_table ways;     /* by group: where the last packet off the tree went */
    void (*on_retry)(struct hc_cbt *cbt, hc_addr group);
    uint32_t tickets;
    hc_rate_limit lookups;
    uint16_t number;
} hc_cbt;

static inline hc_addr hc_cbt_group(const hc_cbt_branch *branch)
{
    return hc_key_second(branch->junction.entry.key);
}

static inline hc_cbt_branch *hc_cbt_find(const hc_cbt *cbt, hc_addr group)
{
    return hc_forest_find(&cbt->forest, HC_NO_ADDRESS, group);
}

static inline hc_addr hc_cbt_upstream(const hc_cbt_branch *branch)
{
    return branch ? hc_junction_first(&branch->junction, HC_UPSTREAM) : HC_NO_ADDRESS;
}

#endif
