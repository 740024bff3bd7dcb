/* SPDX-License-Identifier: GPL-2.0-only */
/* A node's part in the tree of one owner and group, and the JOINs that keep it (ASSM III.A-B). */
#ifndef HC_ASSM_TREE_H
#define HC_ASSM_TREE_H

#include "mechanisms/trees/forest.h"
#include "multicast/assm/mda.h"
#include "multicast/assm/messages.h"

typedef enum hc_further_sources {
    HC_SOURCES_SEPARATE, /* none of the three: members join each source */
    HC_SOURCES_RELAY,
    HC_SOURCES_ADD_GROUPS,
    HC_SOURCES_SHARE_TREE
} hc_further_sources;

typedef struct hc_assm_config {
    hc_time refresh_interval;
    double state_lifetime; /* in refresh intervals */
    hc_time repair_interval;
    hc_time loop_pause;
    double trigger_gaps;
    uint32_t max_triggers;
    bool bridges_silence;
    bool checks_parent;
    uint32_t further_sources; /* an hc_further_sources */
} hc_assm_config;

typedef struct hc_assm {
    hc_multicast multicast;
    hc_assm_config config;
    hc_mda mda;
    hc_node *node;
    hc_forest trees; /* with the owner as the source */
    hc_table probes; /* lately sent, by owner and whether there was a route */
    hc_table paused; /* owners whose route has led in a circle */
    hc_table announced;
    uint16_t sequence;
    uint16_t join_count;
    void (*on_silence)(void *tree); /* what a tree's timer of that name does */
} hc_assm;

/* Its entry's deadline is the next JOIN, while the node is a leaf of its own accord. */
typedef struct hc_tree {
    hc_junction junction; /* its links are the children */
    hc_assm *assm;
    hc_addr parent;

    bool is_member;
    hc_time guest_until;  /* a further source, or one that heard of it, keeps the branch too */
    bool guest_listens;   /* the latter gets the data */
    hc_time next_refresh; /* a known child's JOIN is passed on from then */
    hc_time overdue_at;   /* and any JOIN from then */
    hc_time next_repair;  /* and a repairing one from then */
    hc_addr joined_for;   /* the child whose JOIN went up last, if it was not the node's own */
    hc_assm_message last_join;
    hc_time relapse_until; /* a loop that is found before then is the last one again */
    hc_time next_own_repair;
    uint32_t repairs_in_a_row; /* of its own, without data or a quiet interval between */
    bool has_told_of_loop; /* since its last JOIN, so that the word does not go round for ever */
    bool needs_repair;
    uint32_t routeless_repairs;

    hc_addr timed_source;
    hc_timer silence;
    uint32_t triggers;
} hc_tree;

static inline hc_addr hc_tree_owner(const hc_tree *tree)
{
    return hc_entry_address(&tree->junction.entry);
}

static inline hc_addr hc_tree_group(const hc_tree *tree)
{
    return hc_key_second(tree->junction.entry.key);
}

static inline bool hc_tree_is_root(const hc_tree *tree)
{
    return hc_addr_equal(hc_tree_owner(tree), tree->assm->node->address);
}

static inline bool hc_tree_has_child(const hc_tree *tree, hc_addr neighbour)
{
    return hc_table_find(&tree->junction.links, HC_KEY1(neighbour)) != NULL;
}

/* Whether the node's applications get the tree's data. */
static inline bool hc_tree_listens(const hc_tree *tree)
{
    return tree->is_member || (tree->guest_listens && tree->guest_until > tree->assm->node->now);
}

void hc_trees_start(hc_assm *assm, void (*on_silence)(void *tree));
void hc_trees_stop(hc_assm *assm);

static inline hc_tree *hc_tree_find(const hc_assm *assm, hc_addr owner, hc_addr group)
{
    return hc_forest_find(&assm->trees, owner, group);
}

/* NULL if there is no room. A new tree must be followed by hc_tree_review. */
hc_tree *hc_tree_put(hc_assm *assm, hc_addr owner, hc_addr group);
/* After a change of the node's own interest: joins, or prunes and removes the tree, as needed. */
void hc_tree_review(hc_tree *tree);

void hc_tree_receive_join(hc_assm *assm, hc_addr from, const hc_assm_message *join);
void hc_tree_receive_prune(hc_tree *tree, hc_addr from);
void hc_tree_note_failed_join(hc_assm *assm, hc_addr neighbour, const hc_assm_message *join);
/* The way up has failed, at this node or further on. */
void hc_tree_fail(hc_tree *tree);
/* The way up leads in a circle: the node and all below it leave their routes unused. */
void hc_tree_pause(hc_tree *tree);
/* A member's own repair, when its packets have stopped. */
void hc_tree_repair(hc_tree *tree);

void hc_assm_send(hc_assm *assm, hc_addr to, const hc_assm_message *message);
void hc_assm_send_routed(hc_assm *assm, const hc_assm_message *message);

#endif
