/* SPDX-License-Identifier: GPL-2.0-only */
#include "multicast/assm/tree.h"

#define QUICK_REPAIRS 5

/* How often a member without a route asks whether the unicast protocol has found one. */
#define ROUTE_POLL HC_MILLISECONDS(20)

/* In refresh intervals: a little less than the shortest time between one member's JOINs. */
#define SUPPRESSION 0.7
#define OVERDUE 1.25

static hc_time intervals(const hc_assm *assm, double count)
{
    return (hc_time)(count * (double)assm->config.refresh_interval);
}

void hc_assm_send(hc_assm *assm, hc_addr to, const hc_assm_message *message)
{
    uint8_t bytes[HC_ASSM_MESSAGE_MAX];
    hc_writer writer = HC_WRITER(bytes);
    hc_assm_encode(message, &writer);
    hc_multicast_send(&assm->multicast, to, &writer);
}

void hc_assm_send_routed(hc_assm *assm, const hc_assm_message *message)
{
    uint8_t bytes[HC_ASSM_MESSAGE_MAX];
    hc_writer writer = HC_WRITER(bytes);
    hc_assm_encode(message, &writer);
    hc_node_send_routed(assm->node, message->owner, &writer);
}

static hc_assm_message about(const hc_tree *tree, hc_assm_type type)
{
    return (hc_assm_message){
        .type = (uint8_t)type, .owner = hc_tree_owner(tree), .group = hc_tree_group(tree)};
}

static void tell(const hc_tree *tree, hc_addr to, hc_assm_type type)
{
    hc_assm_message message = about(tree, type);
    hc_assm_send(tree->assm, to, &message);
}

static hc_addr next_hop(const hc_tree *tree)
{
    const hc_node *node = tree->assm->node;
    return node->host->underlay.next_hop(node->context, hc_tree_owner(tree));
}

/*
 * A unicast protocol looks for a route, or finds that its route is stale, only when it has a packet
 * to carry. One such packet serves all of an owner's groups.
 */
static void probe(const hc_tree *tree, bool has_route)
{
    hc_assm *assm = tree->assm;
    hc_key key = HC_KEY2(hc_tree_owner(tree), has_route);
    hc_assm_message message = about(tree, HC_ASSM_PROBE);
    if (hc_table_put_new(&assm->probes, key, assm->config.refresh_interval))
        hc_assm_send_routed(assm, &message);
}

static bool wants_branch(const hc_tree *tree)
{
    return tree->is_member || tree->guest_until > tree->assm->node->now;
}

/* The parent is wherever the unicast route leads now, which is how a tree follows movement. */
static void send_join(hc_tree *tree, hc_addr parent, hc_addr child, const hc_assm_message *join)
{
    hc_assm *assm = tree->assm;
    hc_time now = assm->node->now;
    hc_assm_send(assm, parent, join);
    tree->last_join = *join;
    tree->parent = parent;
    tree->joined_for = child;
    tree->routeless_repairs = 0;
    tree->has_told_of_loop = false;
    tree->next_refresh = now + intervals(assm, SUPPRESSION);
    tree->overdue_at = now + intervals(assm, OVERDUE);
    if (join->is_repair) {
        tree->next_repair = now + assm->config.repair_interval;
        tree->needs_repair = false;
    }
    if (wants_branch(tree) && !tree->needs_repair)
        hc_entry_renew(tree, hc_node_early_period(assm->node, assm->config.refresh_interval));
    hc_junction_unlink(&tree->junction, parent);
}

static bool is_paused(const hc_tree *tree)
{
    return hc_table_find(&tree->assm->paused, HC_KEY1(hc_tree_owner(tree))) != NULL;
}

static void begin_repair(hc_tree *tree)
{
    if (!tree->needs_repair)
        hc_node_report(tree->assm->node, HC_EVENT_MEMBER_REPAIR, hc_tree_group(tree));
    tree->needs_repair = true;
}

/* A stale route further up fails every repair until it times out, so the tries thin out. */
static void space_repairs(hc_tree *tree)
{
    const hc_assm_config *config = &tree->assm->config;
    hc_time now = tree->assm->node->now;
    if (now > tree->next_own_repair + config->refresh_interval)
        tree->repairs_in_a_row = 0;
    bool is_persistent = ++tree->repairs_in_a_row > QUICK_REPAIRS;
    tree->next_own_repair = now + (is_persistent ? config->refresh_interval : 0);
}

static void join_for_self(hc_tree *tree)
{
    if (is_paused(tree)) {
        hc_entry_renew(tree, ROUTE_POLL);
        return;
    }
    hc_time now = tree->assm->node->now;
    hc_addr parent = next_hop(tree);
    bool is_too_soon = now < tree->next_repair ||
                       (now < tree->next_own_repair && hc_addr_equal(parent, tree->parent));
    if (hc_addr_is_none(parent)) {
        probe(tree, false);
        if (hc_addr_is_set(tree->parent))
            begin_repair(tree);
        hc_entry_renew(tree, ROUTE_POLL);
    } else if (tree->needs_repair && is_too_soon) {
        hc_entry_renew(tree, ROUTE_POLL);
    } else {
        if (tree->needs_repair)
            space_repairs(tree);
        hc_assm_message join = about(tree, HC_ASSM_JOIN);
        join.is_repair = tree->needs_repair;
        join.source = tree->assm->node->address;
        join.sequence = ++tree->assm->join_count;
        send_join(tree, parent, HC_NO_ADDRESS, &join);
    }
}

/* The branch is cut at once, and does not wait to time out (ASSM III.A). */
static void prune_if_idle(hc_tree *tree)
{
    if (wants_branch(tree) || tree->junction.links.count > 0)
        return;
    if (hc_addr_is_set(tree->parent))
        tell(tree, tree->parent, HC_ASSM_PRUNE);
    hc_entry_remove(tree);
}

void hc_tree_review(hc_tree *tree)
{
    if (!wants_branch(tree)) {
        hc_entry_renew(tree, HC_NEVER);
        prune_if_idle(tree);
    } else if (!hc_tree_is_root(tree) && !hc_timer_is_armed(&tree->junction.entry.timer)) {
        join_for_self(tree);
    }
}

static void reach_deadline(void *owner, void *entry)
{
    (void)owner;
    hc_tree_review(entry);
}

/* A branch that timed out says nothing: the nodes above it time out as well. */
static void expire_child(void *owner, void *junction, unsigned directions)
{
    hc_tree *tree = junction;
    (void)owner;
    (void)directions;
    if (!wants_branch(tree) && tree->junction.links.count == 0)
        hc_entry_remove(tree);
}

static void free_tree(void *owner, void *entry)
{
    hc_tree *tree = entry;
    hc_timer_cancel(&tree->silence);
    hc_junction_release(owner, tree);
}

hc_tree *hc_tree_put(hc_assm *assm, hc_addr owner, hc_addr group)
{
    hc_tree *tree = hc_forest_put(&assm->trees, owner, group);
    if (tree && !tree->assm) {
        tree->assm = assm;
        hc_timer_init(&tree->silence, &assm->node->timers, assm->on_silence, tree);
    }
    return tree;
}

/* A new branch stops at the tree, and a refresh where one went up lately (ASSM III.A, III.B). */
static bool goes_further(const hc_tree *tree, bool is_new_child, bool is_repair)
{
    hc_time now = tree->assm->node->now;
    if (is_repair && now >= tree->next_repair)
        return true;
    return now >= (is_new_child ? tree->overdue_at : tree->next_refresh);
}

/* False if it is paused already. */
static bool pause_route(const hc_tree *tree)
{
    hc_assm *assm = tree->assm;
    return hc_table_put_new(&assm->paused, HC_KEY1(hc_tree_owner(tree)), assm->config.loop_pause);
}

/* One stale route that is left below the loop would answer AODV's search, and close it again. */
void hc_tree_pause(hc_tree *tree)
{
    hc_assm *assm = tree->assm;
    pause_route(tree);
    for (hc_tree *each = hc_table_first(&assm->trees.junctions); each; each = hc_entry_next(each)) {
        if (!hc_addr_equal(hc_tree_owner(each), hc_tree_owner(tree)) || each->has_told_of_loop)
            continue;
        each->has_told_of_loop = true;
        for (const hc_entry *c = hc_table_first(&each->junction.links); c; c = hc_entry_next(c))
            tell(each, hc_entry_address(c), HC_ASSM_LOOP);
    }
}

/*
 * JOINs would keep a loop of unicast routes alive for ever. A probe lets DSR find the stale link,
 * and the pause lets AODV's route expire. Most loops end so. One that comes back stops the branch.
 */
static void notice_loop(hc_tree *tree, hc_addr from, const hc_assm_message *join)
{
    hc_assm *assm = tree->assm;
    if (!hc_addr_equal(join->source, tree->last_join.source) ||
        join->sequence != tree->last_join.sequence || hc_addr_equal(from, tree->joined_for) ||
        !pause_route(tree))
        return;
    if (assm->node->now < tree->relapse_until)
        hc_tree_pause(tree);
    tree->relapse_until = assm->node->now + 2 * assm->config.loop_pause;
    probe(tree, true);
}

void hc_tree_receive_join(hc_assm *assm, hc_addr from, const hc_assm_message *join)
{
    hc_tree *tree = hc_tree_put(assm, join->owner, join->group);
    if (!tree)
        return;
    bool is_new_child = !hc_tree_has_child(tree, from);
    if (!hc_junction_refresh(&tree->junction, from, HC_DOWNSTREAM,
                             intervals(assm, assm->config.state_lifetime))) {
        prune_if_idle(tree);
        return;
    }
    notice_loop(tree, from, join);
    if (hc_tree_is_root(tree) || is_paused(tree) ||
        !goes_further(tree, is_new_child, join->is_repair))
        return;
    hc_addr parent = next_hop(tree);
    if (hc_addr_is_set(parent) && !hc_addr_equal(parent, from)) {
        send_join(tree, parent, from, join);
        return;
    }
    /* The member's route leads here, yet its repairs gave this node none: then it must ask too. */
    if (join->is_repair && ++tree->routeless_repairs > 1)
        probe(tree, hc_addr_is_set(parent));
    tree->joined_for = from;
    hc_tree_fail(tree);
}

void hc_tree_receive_prune(hc_tree *tree, hc_addr from)
{
    if (hc_tree_has_child(tree, from)) {
        hc_junction_unlink(&tree->junction, from);
        prune_if_idle(tree);
    }
}

void hc_tree_repair(hc_tree *tree)
{
    if (tree->needs_repair)
        return;
    begin_repair(tree);
    join_for_self(tree);
}

/* Only a member repairs. The others pass the word to the one whose JOIN it was (ASSM III.B). */
void hc_tree_fail(hc_tree *tree)
{
    tree->next_refresh = tree->overdue_at = 0;
    if (!wants_branch(tree)) {
        if (hc_addr_is_set(tree->joined_for))
            tell(tree, tree->joined_for, HC_ASSM_FAILURE);
        tree->joined_for = HC_NO_ADDRESS;
        return;
    }
    if (hc_addr_equal(next_hop(tree), tree->parent))
        probe(tree, true);
    hc_tree_repair(tree);
}

/* The watch is to save a route. Once the unicast protocol has given that up, it only delays. */
void hc_tree_note_failed_join(hc_assm *assm, hc_addr neighbour, const hc_assm_message *join)
{
    const hc_tree *tree = hc_tree_find(assm, join->owner, join->group);
    if (tree)
        hc_mda_suspect(&assm->mda, neighbour, tree->junction.entry.key,
                       hc_addr_equal(next_hop(tree), neighbour));
}

static void parent_has_moved(void *owner, hc_addr neighbour, hc_key key)
{
    hc_tree *tree = hc_tree_find(owner, hc_key_first(key), hc_key_second(key));
    if (tree && hc_addr_equal(tree->parent, neighbour))
        hc_tree_fail(tree);
}

void hc_trees_start(hc_assm *assm, void (*on_silence)(void *tree))
{
    static const hc_forest_type trees = {{sizeof(hc_tree), reach_deadline, free_tree},
                                         expire_child};
    static const hc_table_type probes = {.entry_size = sizeof(hc_entry)};
    uint32_t limit = assm->multicast.config.table_limit;
    assm->on_silence = on_silence;
    hc_forest_start_soft(&assm->trees, &assm->multicast, &trees, assm);
    hc_table_init(&assm->probes, assm->node, &probes, assm, limit);
    hc_table_init(&assm->paused, assm->node, &probes, assm, limit);
    hc_mda_start(&assm->mda, assm->node, limit, parent_has_moved, assm);
}

void hc_trees_stop(hc_assm *assm)
{
    hc_mda_stop(&assm->mda);
    hc_table_clear(&assm->probes);
    hc_table_clear(&assm->paused);
    hc_forest_stop(&assm->trees);
}
