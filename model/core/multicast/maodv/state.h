/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef HC_MAODV_STATE_H
#define HC_MAODV_STATE_H

/* A node's tables (MAODV 3), and its ways of sending. */
#include "mechanisms/discovery/waiting.h"
#include "mechanisms/trees/forest.h"
#include "multicast/maodv/messages.h"

typedef struct hc_maodv_config {
    hc_time hello_interval;
    hc_time reply_wait;
    hc_time traversal_time;
    hc_ring_config ring;
    hc_time prune_timeout;
    hc_time route_timeout;
    bool asks_leader_first;
    hc_time link_hello_interval;
    uint32_t allowed_hello_loss;
} hc_maodv_config;

extern const hc_param_field hc_maodv_params[11];

typedef struct hc_maodv {
    hc_multicast multicast;
    hc_maodv_config config;
    hc_waiting searches; /* by group */
    hc_forest forest;
    hc_node *node;
    const struct hc_search_listener *listener;
    uint32_t request_id;
    hc_table seen;    /* floods, by origin, group, number and type */
    hc_table ways;    /* back to the origin of an RREQ or Group Hello; by node, group and type */
    hc_table offers;  /* the best RREP, by the RREQ's origin and group */
    hc_table leaders; /* the group leader table, by group */
    hc_table routes;  /* to the tree, for senders that are not on it; by group */
    hc_table heard;   /* neighbours, under LinkHelloInterval */
    hc_timer next_link_hello;
} hc_maodv;

/* Its deadline is the leader's next Group Hello, or the end of another's patience for one. */
typedef struct hc_shared_tree {
    hc_junction junction;
    hc_maodv *maodv;
    bool is_member;
    bool is_leader;
    bool has_new_leader;
    hc_addr leader;
    uint32_t sequence;
    uint8_t distance;
    hc_timer prune;
} hc_shared_tree;

/* An entry of ways, offers, leaders or routes: a message, and the neighbour that it came from. */
typedef struct hc_lead {
    hc_entry entry;
    hc_addr next_hop;
    hc_maodv_message message;
    bool was_on_tree;  /* the node, when it passed an offer on */
    hc_addr precursor; /* on a route */
} hc_lead;

hc_lead *hc_lead_put(hc_table *table, hc_key key, hc_time lifetime, hc_addr from,
                     const hc_maodv_message *message);

static inline hc_key hc_way_key(hc_addr node, hc_addr group, hc_maodv_type type)
{
    return HC_KEY3(node, group, type);
}

static inline hc_shared_tree *hc_maodv_tree(const hc_maodv *maodv, hc_addr group)
{
    return hc_forest_find(&maodv->forest, HC_NO_ADDRESS, group);
}

static inline hc_addr hc_maodv_group(const hc_shared_tree *tree)
{
    return hc_key_second(tree->junction.entry.key);
}

/* These three take NULL. A member that is still looking for the tree is not on it. */
hc_addr hc_maodv_upstream(const hc_shared_tree *tree);
bool hc_maodv_is_on_tree(const hc_shared_tree *tree);
/* It leads, or has a way to the leader. */
bool hc_maodv_is_attached(const hc_shared_tree *tree);

uint32_t hc_maodv_known_sequence(const hc_maodv *maodv, hc_addr group);
/* True only for the first copy. */
bool hc_maodv_is_new(hc_maodv *maodv, hc_key flood);

/* To a neighbour at once, or to HC_BROADCAST after the jitter. */
void hc_maodv_send(hc_maodv *maodv, hc_addr to, const hc_maodv_message *message);

#endif
