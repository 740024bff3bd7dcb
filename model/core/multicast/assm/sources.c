/* SPDX-License-Identifier: GPL-2.0-only */
#include "multicast/assm/sources.h"

#include "multicast/assm/forwarding.h"

/* In refresh intervals: how often a further source is announced, and how long that holds. */
#define ANNOUNCEMENT_INTERVAL 3
#define GUEST_LIFETIME 10

void hc_sources_start(hc_assm *assm)
{
    static const hc_table_type announced = {.entry_size = sizeof(hc_entry)};
    uint32_t limit = assm->multicast.config.table_limit;
    hc_table_init(&assm->announced, assm->node, &announced, assm, limit);
    assm->sequence = hc_node_first_sequence(assm->node);
}

void hc_sources_stop(hc_assm *assm)
{
    hc_table_clear(&assm->announced);
}

/* The root of the tree that a member joins for this source, or that the source sends through. */
static hc_addr owner_for(const hc_assm *assm, hc_addr group, hc_addr source)
{
    hc_addr named = hc_multicast_owner(&assm->multicast, group);
    bool has_own_tree =
        assm->config.further_sources == HC_SOURCES_SEPARATE || hc_addr_is_none(named);
    return has_own_tree && hc_addr_is_set(source) ? source : named;
}

bool hc_assm_join(void *state, hc_addr group, hc_addr source)
{
    hc_assm *assm = state;
    hc_addr owner = owner_for(assm, group, source);
    hc_tree *tree = hc_addr_is_set(owner) ? hc_tree_put(assm, owner, group) : NULL;
    if (!tree)
        return false;
    bool has_joined = hc_multicast_join(&assm->multicast, group, source);
    tree->is_member |= has_joined;
    hc_tree_review(tree);
    return has_joined;
}

static bool is_still_member(const hc_assm *assm, const hc_tree *tree)
{
    const hc_table *memberships = &assm->multicast.memberships;
    for (const hc_entry *m = hc_table_first(memberships); m; m = hc_entry_next(m))
        if (hc_addr_equal(hc_entry_address(m), hc_tree_group(tree)) &&
            hc_addr_equal(owner_for(assm, hc_entry_address(m), hc_key_second(m->key)),
                          hc_tree_owner(tree)))
            return true;
    return false;
}

void hc_assm_leave(void *state, hc_addr group, hc_addr source)
{
    hc_assm *assm = state;
    hc_multicast_leave(&assm->multicast, group, source);
    bool has_group = hc_multicast_has_group(&assm->multicast, group);
    hc_tree *next;
    for (hc_tree *tree = hc_table_first(&assm->trees.junctions); tree; tree = next) {
        next = hc_entry_next(tree);
        if (!hc_addr_equal(hc_tree_group(tree), group))
            continue;
        tree->is_member = is_still_member(assm, tree);
        if (tree->guest_listens && !has_group)
            tree->guest_until = 0;
        hc_tree_review(tree);
    }
}

/* The node keeps a branch for a while, though it has not joined this tree itself. */
static void visit(hc_assm *assm, hc_addr owner, hc_addr group, bool listens)
{
    hc_tree *tree =
        !hc_addr_equal(owner, assm->node->address) ? hc_tree_put(assm, owner, group) : NULL;
    if (!tree)
        return;
    tree->guest_until = assm->node->now + GUEST_LIFETIME * assm->config.refresh_interval;
    tree->guest_listens = listens;
    hc_tree_review(tree);
}

/* The owner passes it down its tree, and each member joins a tree of the new source. */
void hc_sources_receive_news(hc_assm *assm, hc_addr from, const hc_assm_message *news)
{
    hc_tree *tree = hc_tree_find(assm, news->owner, news->group);
    if (!tree || !hc_addr_equal(from, tree->parent) ||
        hc_tree_is_root(tree) != hc_addr_is_none(from) ||
        !hc_multicast_is_new_message(&assm->multicast, news->source, news->sequence))
        return;
    if (tree->junction.links.count > 0)
        hc_assm_send(assm, HC_BROADCAST, news);
    if (tree->is_member)
        visit(assm, news->source, news->group, true);
}

static void announce(hc_assm *assm, hc_addr owner, hc_addr group)
{
    hc_time interval = ANNOUNCEMENT_INTERVAL * assm->config.refresh_interval;
    if (!hc_table_put_new(&assm->announced, HC_KEY1(group), interval))
        return;
    hc_assm_message news = {HC_ASSM_NEW_SOURCE,  false,           owner, group,
                            assm->node->address, ++assm->sequence};
    hc_assm_send_routed(assm, &news);
}

void hc_assm_originate(void *state, const hc_packet *packet)
{
    hc_assm *assm = state;
    hc_addr self = assm->node->address, group = packet->destination;
    hc_addr owner = owner_for(assm, group, self);
    if (hc_addr_equal(owner, self)) {
        hc_assm_inject(assm, self, packet);
        return;
    }
    if (assm->config.further_sources == HC_SOURCES_SHARE_TREE) {
        visit(assm, owner, group, false);
        hc_assm_inject(assm, owner, packet);
        return;
    }
    const hc_tree *owners_tree = hc_tree_find(assm, owner, group);
    if (owners_tree && owners_tree->is_member)
        hc_multicast_deliver_copy(&assm->multicast, packet);
    if (assm->config.further_sources == HC_SOURCES_RELAY) {
        hc_node_tunnel(assm->node, packet, owner);
    } else {
        announce(assm, owner, group);
        hc_assm_inject(assm, self, packet);
    }
}

void hc_assm_receive_tunnelled(void *state, const hc_packet *packet)
{
    hc_assm *assm = state;
    hc_assm_inject(assm, assm->node->address, packet);
}

/* Only members and sources know the owner, so the trail takes its name along. */
hc_addr hc_assm_upstream(const void *state, hc_trail *trail)
{
    const hc_assm *assm = state;
    if (trail->hop_count == 0 && assm->config.further_sources == HC_SOURCES_SHARE_TREE)
        trail->source = owner_for(assm, trail->group, trail->source);
    const hc_tree *tree = hc_tree_find(assm, trail->source, trail->group);
    return tree ? tree->parent : HC_NO_ADDRESS;
}
