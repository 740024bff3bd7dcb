/* SPDX-License-Identifier: GPL-2.0-only */
#include "multicast/maodv/tree.h"

#include "multicast/maodv/routes.h"
#include "multicast/maodv/search.h"

/* A branch that so many Group Hellos have not come down has no leader at its top. */
#define MISSED_HELLOS 4.5

static void send_hello(hc_shared_tree *tree)
{
    hc_maodv *maodv = tree->maodv;
    hc_maodv_message hello = {HC_MAODV_GRPH, tree->has_new_leader ? HC_GRPH_UPDATE : 0,
                              .group = hc_maodv_group(tree), .sequence = ++tree->sequence,
                              .leader = tree->leader};
    tree->has_new_leader = false;
    hc_maodv_send(maodv, HC_BROADCAST, &hello);
    hc_entry_renew(tree, hc_node_jittered_period(maodv->node, maodv->config.hello_interval));
}

/* The node, a member without an upstream, becomes the leader of its part of the tree. */
static void lead(hc_shared_tree *tree)
{
    tree->sequence = hc_maodv_known_sequence(tree->maodv, hc_maodv_group(tree));
    tree->is_leader = tree->has_new_leader = true;
    tree->leader = tree->maodv->node->address;
    tree->distance = 0;
    hc_node_report(tree->maodv->node, HC_EVENT_LEADER_ELECTED, hc_maodv_group(tree));
    send_hello(tree);
}

static void send_mact(const hc_shared_tree *tree, hc_addr to, uint8_t flags, hc_addr origin)
{
    hc_maodv_message mact = {HC_MAODV_MACT, flags,
                             .hop_count = flags == HC_MACT_UPDATE ? tree->distance : 0,
                             .group = hc_maodv_group(tree), .origin = origin};
    hc_maodv_send(tree->maodv, to, &mact);
}

static void tell(const hc_shared_tree *tree, hc_addr to, uint8_t flags)
{
    send_mact(tree, to, flags, tree->maodv->node->address);
}

static void prune_link(hc_shared_tree *tree, hc_addr neighbour)
{
    hc_junction_unlink(&tree->junction, neighbour);
    tell(tree, neighbour, HC_MACT_PRUNE);
}

static bool has_children(const hc_shared_tree *tree)
{
    return hc_addr_is_set(hc_junction_first(&tree->junction, HC_DOWNSTREAM));
}

/* By unicast, because a loop is found by counting up, and one lost update would stall that. */
static void set_distance(hc_shared_tree *tree, uint8_t distance)
{
    bool has_changed = tree->distance != distance;
    tree->distance = distance;
    for (const hc_tree_link *link = hc_table_first(&tree->junction.links); link;
         link = hc_entry_next(link))
        if (has_changed && link->directions == HC_DOWNSTREAM)
            tell(tree, hc_entry_address(&link->entry), HC_MACT_UPDATE);
}

void hc_maodv_renew(hc_shared_tree *tree)
{
    hc_entry_renew(tree, (hc_time)(MISSED_HELLOS * (double)tree->maodv->config.hello_interval));
}

static void leave_tree(hc_shared_tree *tree)
{
    hc_maodv *maodv = tree->maodv;
    hc_addr group = hc_maodv_group(tree);
    const hc_tree_link *last = hc_table_first(&tree->junction.links);
    if (last)
        prune_link(tree, hc_entry_address(&last->entry));
    hc_entry_remove(tree);
    hc_maodv_end_search(maodv, group);
}

/* A leaf prunes itself. A fork turns one link round, and the first member that way leads (9.9). */
void hc_maodv_find_leader(hc_shared_tree *tree, hc_addr not_via)
{
    if (tree->is_member) {
        lead(tree);
        hc_maodv_end_search(tree->maodv, hc_maodv_group(tree));
        return;
    }
    if (tree->junction.links.count <= 1) {
        leave_tree(tree);
        return;
    }
    const hc_tree_link *link = hc_table_first(&tree->junction.links);
    if (hc_addr_equal(hc_entry_address(&link->entry), not_via))
        link = hc_entry_next(link);
    tree->is_leader = false;
    hc_junction_link(&tree->junction, hc_entry_address(&link->entry), HC_UPSTREAM);
    tell(tree, hc_entry_address(&link->entry), HC_MACT_LEAD);
    hc_maodv_renew(tree);
    hc_maodv_end_search(tree->maodv, hc_maodv_group(tree));
}

void hc_maodv_review(hc_shared_tree *tree)
{
    if (!tree->is_member && tree->is_leader)
        hc_maodv_find_leader(tree, HC_NO_ADDRESS);
    else if (!tree->is_member && !has_children(tree))
        leave_tree(tree);
    else if (!hc_maodv_is_attached(tree))
        hc_maodv_search_tree(tree);
}

/* Only the downstream end repairs. The other waits a while, in case the repair leads to it (9.8).
 */
static void break_link(void *owner, void *junction, unsigned directions)
{
    const hc_maodv *maodv = owner;
    hc_shared_tree *tree = junction;
    if (directions == HC_DOWNSTREAM) {
        hc_timer_arm(&tree->prune, maodv->node->now + maodv->config.prune_timeout);
        return;
    }
    hc_node_report(maodv->node, HC_EVENT_LOCAL_REPAIR, hc_maodv_group(tree));
    hc_maodv_review(tree);
}

static void give_up_upstream(hc_shared_tree *tree)
{
    hc_addr upstream = hc_maodv_upstream(tree);
    if (hc_addr_is_set(upstream))
        prune_link(tree, upstream);
    hc_maodv_review(tree);
}

bool hc_maodv_attach(hc_shared_tree *tree, hc_addr upstream, const hc_maodv_message *reply)
{
    hc_addr former = hc_maodv_upstream(tree);
    if (!hc_junction_link(&tree->junction, upstream, HC_UPSTREAM))
        return false;
    if (hc_addr_is_set(former) && !hc_addr_equal(former, upstream))
        prune_link(tree, former);
    tree->is_leader = false;
    tree->leader = reply->leader;
    tree->sequence = reply->sequence;
    set_distance(tree, reply->distance);
    hc_maodv_renew(tree);
    return true;
}

void hc_maodv_activate(hc_shared_tree *tree, const hc_lead *offer)
{
    if (hc_maodv_attach(tree, offer->next_hop, &offer->message))
        send_mact(tree, offer->next_hop, HC_MACT_JOIN, offer->message.origin);
}

/*
 * It stops at the tree (9.6). But a tree node that only passed the RREP on may lie below the node
 * that repairs, and to stop there would close a loop. So that one takes the new way as well.
 */
static void receive_join(hc_maodv *maodv, hc_addr from, const hc_maodv_message *mact)
{
    const hc_lead *offer = hc_table_find(&maodv->offers, HC_KEY2(mact->origin, mact->group));
    hc_shared_tree *tree = hc_maodv_tree(maodv, mact->group);
    if (offer && (!offer->message.has_distance || hc_addr_equal(offer->next_hop, from)))
        offer = NULL;
    bool goes_on = offer && (offer->was_on_tree || !hc_maodv_is_attached(tree));
    if (goes_on)
        tree = hc_maodv_put_tree(maodv, mact->group);
    if (!tree || !(goes_on || hc_maodv_is_on_tree(tree))) {
        hc_send_tree_message(maodv->node, from, HC_FOREST_GONE,
                             HC_KEY2(HC_NO_ADDRESS, mact->group));
        return;
    }
    hc_junction_unlink(&tree->junction, from);
    if (goes_on)
        hc_maodv_activate(tree, offer);
    hc_junction_link(&tree->junction, from, HC_DOWNSTREAM);
    if (hc_maodv_is_attached(tree))
        hc_maodv_end_search(maodv, mact->group);
    hc_maodv_review(tree);
}

static void receive_on_link(hc_shared_tree *tree, hc_addr from, const hc_maodv_message *mact)
{
    bool is_from_upstream = hc_addr_equal(hc_maodv_upstream(tree), from);
    if (mact->flags == HC_MACT_PRUNE) {
        hc_junction_unlink(&tree->junction, from);
        if (is_from_upstream)
            hc_maodv_find_leader(tree, HC_NO_ADDRESS);
        else
            hc_maodv_review(tree);
    } else if (is_from_upstream && mact->flags == HC_MACT_LEAD) {
        hc_junction_link(&tree->junction, from, HC_DOWNSTREAM);
        hc_maodv_find_leader(tree, from);
    } else if (is_from_upstream && mact->flags == HC_MACT_UPDATE) {
        if (mact->hop_count < tree->maodv->config.ring.diameter)
            set_distance(tree, (uint8_t)(mact->hop_count + 1));
        else
            give_up_upstream(tree); /* only a loop counts so far */
    }
}

void hc_maodv_receive_activation(hc_maodv *maodv, hc_addr from, const hc_maodv_message *mact)
{
    hc_shared_tree *tree = hc_maodv_tree(maodv, mact->group);
    if (mact->flags == HC_MACT_REBOOT)
        hc_maodv_lose_neighbour(maodv, from);
    else if (mact->flags == HC_MACT_JOIN)
        receive_join(maodv, from, mact);
    else if (mact->flags == 0)
        hc_maodv_activate_route(maodv, from, mact->origin, mact->group);
    else if (tree && hc_junction_directions(&tree->junction, from) != 0)
        receive_on_link(tree, from, mact);
}

static void reach_deadline(void *owner, void *entry)
{
    hc_shared_tree *tree = entry;
    (void)owner;
    if (tree->is_leader) {
        send_hello(tree);
    } else {
        hc_maodv_renew(tree);
        give_up_upstream(tree);
    }
}

static void end_prune_wait(void *context)
{
    hc_maodv_review(context);
}

static void free_tree(void *owner, void *entry)
{
    hc_timer_cancel(&((hc_shared_tree *)entry)->prune);
    hc_junction_release(owner, entry);
}

hc_shared_tree *hc_maodv_put_tree(hc_maodv *maodv, hc_addr group)
{
    hc_shared_tree *tree = hc_forest_put(&maodv->forest, HC_NO_ADDRESS, group);
    if (tree && !tree->maodv) {
        tree->maodv = maodv;
        hc_timer_init(&tree->prune, &maodv->node->timers, end_prune_wait, tree);
        hc_maodv_renew(tree);
    }
    return tree;
}

void hc_maodv_trees_start(hc_maodv *maodv)
{
    static const hc_forest_type type = {{sizeof(hc_shared_tree), reach_deadline, free_tree},
                                        break_link};
    hc_forest_start(&maodv->forest, &maodv->multicast, &type, maodv);
}
